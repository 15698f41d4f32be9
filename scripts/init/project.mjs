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
import { isSame, withLf } from "./files.mjs";
import { git, tryGit } from "./git.mjs";

/** @typedef {import("./files.mjs").Files} Files */

/**
 * The committed files. They must be all that there is, so that git can undo any command.
 * @returns {Files}
 */
export function readProject() {
  const status = tryGit(["status", "--porcelain", "--untracked-files=all", "."]);
  if (status === undefined)
    throw new Error("This folder is in no git repository. Commit it to one first.");
  if (status)
    throw new Error(
      `There are uncommitted changes. Commit or stash them first:\n${status.split("\n", 5).join("\n")}`,
    );
  const paths = git(["ls-files", "-z"]).split("\0");
  const files = paths.filter((path) => lstatSync(path || ".", { throwIfNoEntry: false })?.isFile());
  return new Map(files.map((path) => [path, withLf(readFileSync(path))]));
}

/**
 * The paths that differ. Refuses if one holds something that git has no copy of.
 * @type {(before: Files, after: Files) => string[]}
 */
export function changesBetween(before, after) {
  const paths = [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => !isSame(before.get(path), after.get(path)))
    .sort();
  // Any tag but H marks a file whose edits git has been told to overlook.
  const watched = new Set(git(["ls-files", "-v", "-z"]).split("\0"));
  for (const path of paths) {
    const steps = path.split("/").map((_, depth, all) => all.slice(0, depth + 1).join("/"));
    const obstacle = steps.find((step) => {
      const found = lstatSync(step, { throwIfNoEntry: false });
      if (!found) return false;
      return step === path ? !(found.isFile() && watched.has(`H ${path}`)) : !found.isDirectory();
    });
    if (obstacle) {
      throw new Error(
        `${obstacle} is in the way: it is a link, or git ignores it or its edits. Move it first.`,
      );
    }
  }
  return paths;
}

/**
 * Writes these paths as `files` has them, and removes those that it lacks.
 * @type {(folder: string, files: Files, paths: Iterable<string>) => void}
 */
export function write(folder, files, paths) {
  /** @type {(file: string) => boolean} */
  const hasCrlf = (file) => existsSync(file) && readFileSync(file).includes("\r\n");
  for (const path of paths) {
    const [file, content] = [join(folder, path), files.get(path)];
    if (!content) {
      rmSync(file);
      for (let parent = dirname(file); readdirSync(parent).length === 0; parent = dirname(parent))
        rmdirSync(parent);
      continue;
    }
    // A file keeps its line ends.
    const isCrlf = !content.includes(0) && hasCrlf(file);
    const bytes = isCrlf
      ? Buffer.from(content.toString("latin1").replaceAll("\n", "\r\n"), "latin1")
      : content;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes, { mode: content.indexOf("#!") === 0 ? 0o777 : 0o666 });
  }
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
