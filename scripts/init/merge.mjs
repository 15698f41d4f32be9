// Merges three ways. Git does it, in a repository of its own, so the project's is not touched.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join, posix } from "node:path";
import { isSame } from "./files.mjs";
import { git, tryGit } from "./git.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {object} Merge
 * @property {Files} files The whole project afterwards.
 * @property {Map<string, string>} renames What the template moved, from and to.
 * @property {string[]} clashes Changed on both sides. Text has conflict markers, and the rest is theirs.
 * @property {string[]} orphans Changed by the owner and removed by the template, so left in place.
 */

/** A moved file is often rewritten in part as well. */
const SIMILARITY = "40%";
const LOCK = "package-lock.json";

/**
 * @param {Files} base What the template gave.
 * @param {Files} project What the owner has made of it.
 * @param {Files} target What the template gives now.
 * @returns {Merge}
 */
export function merge(base, project, target) {
  /** @type {(path: string) => boolean} */
  const isText = (path) =>
    path !== "package.json" && path !== LOCK && (base.has(path) || target.has(path));
  /** @type {(files: Files) => Files} */
  const part = (files) => new Map([...files].filter(([path]) => isText(path)));
  const merged = mergeInGit(part(base), part(project), part(target));
  const files = new Map([...[...project].filter(([path]) => !isText(path)), ...merged.files]);

  // A new file stays out of a folder that the owner deleted.
  const [given, left] = [foldersOf(base), foldersOf(project)];
  for (const path of merged.files.keys()) {
    const isDeleted = [...foldersOf(new Map([[path, null]]))].some(
      (one) => given.has(one) && !left.has(one),
    );
    if (isDeleted) files.delete(path);
  }
  // A lock is replaced whole or left alone. The next install brings it into line.
  const lock = target.get(LOCK);
  if (lock && isSame(base.get(LOCK), project.get(LOCK))) files.set(LOCK, lock);
  return { ...merged, files };
}

/** @type {(files: Map<string, unknown>) => Set<string>} */
function foldersOf(files) {
  const folders = new Set([...files.keys()].map(posix.dirname));
  for (const folder of folders) folders.add(posix.dirname(folder));
  return folders;
}

/** @type {(base: Files, yours: Files, template: Files) => Merge} */
function mergeInGit(base, yours, template) {
  const cwd = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  // Neither the owner's settings nor their hooks have a say here.
  const env = { ...process.env };
  for (const name of Object.keys(env)) if (name.startsWith("GIT_")) delete env[name];
  const options = { cwd, env: { ...env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" } };
  try {
    git(["init", "--quiet"], options);
    mkdirSync(join(cwd, ".git/info"), { recursive: true });
    writeFileSync(
      join(cwd, ".git/info/attributes"),
      "* -text !eol !merge !filter !working-tree-encoding\n",
    );
    const input = Buffer.concat(Object.entries({ base, yours, template }).flatMap(toCommit));
    git(["fast-import", "--quiet"], { ...options, input });
    git(["checkout", "--quiet", "yours"], options);
    const settings = [
      "user.name=merge",
      "user.email=merge@localhost",
      "merge.directoryRenames=false",
    ];
    const command = ["merge", "--no-commit", "--no-ff", `-Xfind-renames=${SIMILARITY}`, "template"];
    tryGit([...settings.flatMap((setting) => ["-c", setting]), ...command], options);
    // A clash is no failure, but anything that stopped the merge is.
    git(["rev-parse", "--verify", "MERGE_HEAD"], options);

    const states = git(["status", "--porcelain", "-z", "--no-renames"], options).split("\0");
    /** @type {(...codes: string[]) => string[]} */
    const inState = (...codes) =>
      states.filter((line) => codes.includes(line.slice(0, 2))).map((line) => line.slice(3));
    const deletedByOwner = inState("DU", "DD");
    const paths = git(["ls-files", "-z"], options)
      .split("\0")
      .filter((path) => path && !deletedByOwner.includes(path));
    const moves = git(
      ["diff", "-z", "--name-status", `-M${SIMILARITY}`, "--diff-filter=R", "base", "template"],
      options,
    );
    return {
      files: new Map(paths.map((path) => [path, readFileSync(join(cwd, path))])),
      renames: new Map(
        Array.from(moves.matchAll(/R\d+\0(.*?)\0(.*?)\0/g), ([, from = "", to = ""]) => [from, to]),
      ),
      clashes: inState("UU", "AA"),
      orphans: inState("UD"),
    };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/**
 * One branch, in the language of git fast-import.
 * @type {(branch: [string, Files]) => Buffer[]}
 */
function toCommit([name, files]) {
  const parent = name === "base" ? "" : "from refs/heads/base\n";
  return [
    Buffer.from(
      `commit refs/heads/${name}\ncommitter merge <> 0 +0000\ndata ${name.length}\n${name}\n${parent}deleteall\n`,
    ),
    ...[...files].flatMap(([path, content]) => [
      Buffer.from(`M 644 inline ${path}\ndata ${content.length}\n`),
      content,
    ]),
    Buffer.from("\n"),
  ];
}
