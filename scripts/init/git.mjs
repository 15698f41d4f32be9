import { spawnSync } from "node:child_process";

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

/** @type {(args: string[], options?: Options) => string} */
export function git(args, options) {
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    ...options,
  });
  if (status !== 0) throw new Error(`git ${args[0]} failed: ${error?.message ?? stderr}`);
  return String(stdout);
}

/**
 * Gives nothing if git fails.
 * @type {(args: string[], options?: Options) => string | undefined}
 */
export function tryGit(args, options) {
  try {
    return git(args, options);
  } catch {
    return undefined;
  }
}
