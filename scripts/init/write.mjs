// Changes the project in the current folder: all of it, or none.
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { shellWord } from "../../lib/mcp/clients/shell-word.mjs";
import { git, tryGit } from "./git.mjs";
import { idOf } from "./marks.mjs";

/** @typedef {import("./files.mjs").Files} Files */

/** Holds each new file and a copy of each old one, until all are in place. */
export const STAGE = ".next-mcp-starter-stage";
const PLAN = `${STAGE}/plan.json`;

/** @type {(folder: string, files: Files) => void} */
export function write(folder, files) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, {
      mode: content.indexOf("#!") === 0 ? 0o777 : 0o666,
    });
  }
}

/**
 * Makes these paths as `files` has them, in this order. Gives the command that undoes it.
 * @type {(files: Files, paths: string[]) => string}
 */
export function apply(files, paths) {
  refuseWhatGitLacks(paths);
  const undo = undoCommand(paths);
  try {
    // Everything that needs room on the disk comes first. The rest only renames and removes.
    write(STAGE, new Map([[".gitignore", Buffer.from("*\n")]]));
    const steps = paths.map((path, number) => stage(path, files.get(path), number));
    writeFileSync(`${PLAN}.draft`, JSON.stringify({ version: 1, head: head(), steps }));
    renameSync(`${PLAN}.draft`, PLAN);
    for (const [number, path] of paths.entries()) {
      if (files.has(path)) moveTo(path, `${STAGE}/${number}.new`);
      else remove(path);
    }
    rmSync(PLAN);
  } catch (error) {
    undoUnfinished();
    throw new Error(
      `Nothing was changed, as a file could not be written: ${/** @type {Error} */ (error).message}`,
    );
  }
  rmSync(STAGE, { recursive: true });
  return undo;
}

/** @type {(path: string, content: Buffer | undefined, number: number) => { path: string, id?: string }} */
function stage(path, content, number) {
  const old = existsSync(path) ? readFileSync(path) : undefined;
  if (old) {
    accessSync(path, constants.W_OK);
    copyFileSync(path, `${STAGE}/${number}.old`);
  }
  if (!content) return { path };
  // A file keeps its line ends.
  const isCrlf = !content.includes(0) && old?.includes("\r\n");
  const bytes = isCrlf
    ? Buffer.from(content.toString("latin1").replaceAll("\n", "\r\n"), "latin1")
    : content;
  write(STAGE, new Map([[`${number}.new`, bytes]]));
  return { path, id: idOf(bytes) };
}

/** Takes back a run that failed or was killed, but for what has been edited or committed since. */
export function undoUnfinished() {
  const plan = existsSync(PLAN) ? JSON.parse(readFileSync(PLAN, "utf8")) : undefined;
  /** @type {{ path: string, id?: string }[]} */
  const steps = plan?.head === head() ? plan.steps : [];
  for (const [number, { path, id }] of steps.entries()) {
    const now = existsSync(path) ? idOf(readFileSync(path)) : undefined;
    if (now !== id) continue;
    if (existsSync(`${STAGE}/${number}.old`)) moveTo(path, `${STAGE}/${number}.old`);
    else if (now) remove(path);
  }
  rmSync(STAGE, { recursive: true, force: true });
}

/** @type {(path: string, from: string) => void} */
function moveTo(path, from) {
  mkdirSync(dirname(path), { recursive: true });
  renameSync(from, path);
}

/** @type {(path: string) => void} */
function remove(path) {
  rmSync(path);
  for (let parent = dirname(path); readdirSync(parent).length === 0; parent = dirname(parent))
    rmdirSync(parent);
}

/** @returns {string} */
function head() {
  return tryGit(["rev-parse", "--short=12", "HEAD"])?.trim() ?? "";
}

/**
 * It names our paths alone, in lists inside .git, and works whether or not they have been staged.
 * @type {(paths: string[]) => string}
 */
function undoCommand(paths) {
  /** @type {(name: string, listed: string[]) => string} */
  const list = (name, listed) => {
    const file = git(["rev-parse", "--git-path", `next-mcp-starter-${name}`]).trim();
    writeFileSync(file, listed.map((path) => `:(literal)${path}\n`).join(""));
    return `--pathspec-from-file=${shellWord(file)}`;
  };
  const added = paths.filter((path) => !existsSync(path));
  const restore = `git restore --staged --worktree --source=${head()} ${list("changed", paths)}`;
  return added.length > 0 ? `git add -f ${list("added", added)} && ${restore}` : restore;
}

/** @type {(paths: string[]) => void} */
export function refuseWhatGitLacks(paths) {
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
}
