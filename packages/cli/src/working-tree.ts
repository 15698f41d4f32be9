// Reads and writes the project in the current folder, which may be one folder of a repository.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { type Files, isSame, toLf } from "./files.ts";
import { MANIFEST } from "./manifest.ts";
import { printList, tryGit } from "./shell.ts";

/** Larger files are nothing that the CLI generates or parses. */
const MAX_BYTES = 2 ** 23;
const TOO_LARGE = Buffer.from("\0");

export const UNDO = "To undo it: git stash --include-untracked -- .";

/** Requires a clean working tree, so that git has a copy of everything that a command may change. */
export function readProject({ allowUncommitted = false } = {}): Files {
  const status = tryGit(["status", "--porcelain", "--untracked-files=all", "."]);
  if (status === undefined) {
    throw new Error(
      "This command needs a git repository. Run git init, commit your work, and try again.",
    );
  }
  if (status && !allowUncommitted) {
    throw new Error(
      `There are uncommitted changes. Commit or stash them first:\n${status.split("\n", 5).join("\n")}`,
    );
  }
  const files: Files = new Map();
  const listed = tryGit(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]) ?? "";
  for (const path of listed.split("\0").filter(Boolean)) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isFile())
      files.set(path, stats.size > MAX_BYTES ? TOO_LARGE : toLf(readFileSync(path)));
  }
  return files;
}

/** The paths that differ. The manifest is last, so that an interrupted run does not claim to be done. */
export function changedPaths(before: Files, after: Files): string[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => !isSame(before.get(path), after.get(path)))
    .sort()
    .sort((a, b) => Number(a === MANIFEST) - Number(b === MANIFEST));
}

export function printChanges(before: Files, after: Files): void {
  const paths = changedPaths(before, after);
  printList(
    "To remove",
    paths.filter((path) => !after.has(path)),
  );
  printList(
    "To add",
    paths.filter((path) => !before.has(path)),
  );
  printList(
    "To change",
    paths.filter((path) => before.has(path) && after.has(path)),
  );
}

export function writeFile(path: string, content: Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode: content.indexOf("#!") === 0 ? 0o777 : 0o666 });
}

/** Writes every change, or restores the old files if one cannot be written. */
export function applyChanges(before: Files, after: Files): void {
  const paths = changedPaths(before, after);
  checkRecoverable(paths);
  const originals = new Map<string, Buffer | undefined>();
  try {
    for (const path of paths) {
      const original = existsSync(path) ? readFileSync(path) : undefined;
      originals.set(path, original);
      const content = after.get(path);
      const isCrlf = content && original && toLf(original) !== original && !content.includes(0);
      setFile(path, isCrlf ? Buffer.from(String(content).replaceAll("\n", "\r\n")) : content);
    }
  } catch (cause) {
    for (const [path, original] of [...originals].reverse()) {
      if (!isSame(original, existsSync(path) ? readFileSync(path) : undefined))
        setFile(path, original);
    }
    throw new Error(
      `Nothing was changed, because a file could not be written: ${(cause as Error).message}`,
      { cause },
    );
  }
}

/** With no content, removes the file and the folders that this leaves empty. */
function setFile(path: string, content: Buffer | undefined): void {
  if (content) {
    writeFile(path, content);
    return;
  }
  rmSync(path);
  for (let parent = dirname(path); readdirSync(parent).length === 0; parent = dirname(parent))
    rmdirSync(parent);
}

/** Refuses to write through a link, or over a file whose content git does not have. */
function checkRecoverable(paths: string[]): void {
  // Any tag except H marks a file whose edits git has been told to ignore.
  const tracked = new Set(tryGit(["ls-files", "-v", "-z"])?.split("\0"));
  for (const path of paths) {
    const steps = path.split("/").map((_, depth, all) => all.slice(0, depth + 1).join("/"));
    const obstacle = steps.find((step) => {
      const stats = lstatSync(step, { throwIfNoEntry: false });
      if (!stats) return false;
      return step === path ? !(stats.isFile() && tracked.has(`H ${path}`)) : !stats.isDirectory();
    });
    if (obstacle) {
      throw new Error(
        `${obstacle} is in the way: it is a link, or git ignores it or its edits. Move it first.`,
      );
    }
  }
}

const LOCKFILES = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
} as const;

/** Goes by the nearest lockfile. Every project has a pnpm-workspace.yaml, so that is no sign. */
export function detectPackageManager(): "npm" | "pnpm" | "yarn" | "bun" {
  const found = foldersUpToRoot().flatMap((folder) =>
    Object.entries(LOCKFILES).filter(([lockfile]) => existsSync(join(folder, lockfile))),
  );
  return found[0]?.[1] ?? "npm";
}

/** This folder, and each one above it up to the repository's root. */
export function foldersUpToRoot(folder = process.cwd()): string[] {
  const isRoot = existsSync(join(folder, ".git")) || dirname(folder) === folder;
  return isRoot ? [folder] : [folder, ...foldersUpToRoot(dirname(folder))];
}
