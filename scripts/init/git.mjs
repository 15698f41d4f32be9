import { spawnSync } from "node:child_process";

/** @type {(args: string[], cwd?: string) => import("node:child_process").SpawnSyncReturns<Buffer>} */
function run(args, cwd) {
  // So that a command which only looks writes nothing.
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0" };
  return spawnSync("git", args, { cwd, env, maxBuffer: 2 ** 30 });
}

/** @type {(args: string[]) => string} */
export function git(args) {
  const { status, stdout, stderr, error } = run(args);
  if (error) throw new Error(`This needs git, which could not be run: ${error.message}`);
  if (status !== 0) throw new Error(`git ${args[0]} failed: ${String(stderr).trim()}`);
  return String(stdout);
}

/**
 * Gives nothing if git fails.
 * @type {(args: string[], cwd?: string) => Buffer | undefined}
 */
export function gitBytes(args, cwd) {
  const { status, stdout } = run(args, cwd);
  return status === 0 ? stdout : undefined;
}

/** @type {(args: string[], cwd?: string) => string | undefined} */
export function tryGit(args, cwd) {
  return gitBytes(args, cwd)?.toString();
}
