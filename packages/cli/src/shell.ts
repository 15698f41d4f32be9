import { spawnSync } from "node:child_process";

/** Runs git and returns its output, or undefined if it fails. */
export function tryGit(args: string[], cwd?: string): string | undefined {
  // Without this, even `git status` writes to the repository.
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0" };
  const { status, stdout } = spawnSync("git", args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return status === 0 ? stdout : undefined;
}

/** Text as one word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function printList(title: string, lines: string[]): void {
  if (lines.length > 0) console.log(`${title}:\n  ${lines.join("\n  ")}\n`);
}
