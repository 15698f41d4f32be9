// Reads the project in the current folder, which may be one folder of a repository.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { withLf } from "./files.mjs";
import { git } from "./git.mjs";
import { STAGE, undoUnfinished } from "./write.mjs";

/** @typedef {import("./files.mjs").Files} Files */

const CODE = /\.([mc]?[jt]sx?|css)$|dockerfile|^\.env|^next-mcp-starter\.json$/i;
/** Stands for a file that is there, and that nothing here has a reason to read. */
const UNREAD = Buffer.from("\0");

/**
 * The committed files. They must be all that there is, so that git can undo any command.
 * @type {(template: Files, dryRun: boolean, mayBeUncommitted?: boolean) => Files}
 */
export function readProject(template, dryRun, mayBeUncommitted) {
  git(["rev-parse"]);
  if (existsSync(STAGE) && !dryRun) {
    undoUnfinished();
    console.log("The last run did not finish, and has been undone.\n");
  }
  const status = git(["status", "--porcelain", "--untracked-files=all", "."]);
  if (status && !mayBeUncommitted) {
    const some = status.split("\n", 5).join("\n");
    throw new Error(`There are uncommitted changes. Commit or stash them first:\n${some}`);
  }
  const ourNames = new Set([...template.keys()].map((path) => basename(path)));
  /** @type {Files} */
  const files = new Map();
  for (const path of git(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split(
    "\0",
  )) {
    const found = lstatSync(path || ".", { throwIfNoEntry: false });
    if (!found?.isFile()) continue;
    const isRead =
      found.size < 2 ** 22 &&
      (ourNames.has(basename(path)) || CODE.test(basename(path)) || /\.(md|yml|txt)$/.test(path));
    files.set(path, isRead ? withLf(readFileSync(path)) : UNREAD);
  }
  return files;
}

const LOCKS = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

/**
 * By the nearest lock, which in a monorepo is further up.
 * @returns {string}
 */
export function packageManager() {
  const found = foldersUp().flatMap((folder) =>
    Object.entries(LOCKS).filter(([lock]) => existsSync(join(folder, lock))),
  );
  return found[0]?.[1] ?? "npm";
}

/**
 * This folder, and each above it up to the repository's.
 * @type {(folder?: string) => string[]}
 */
export function foldersUp(folder = process.cwd()) {
  const isTop = existsSync(join(folder, ".git")) || dirname(folder) === folder;
  return isTop ? [folder] : [folder, ...foldersUp(dirname(folder))];
}
