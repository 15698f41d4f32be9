// Merges three ways, file by file: what we gave, what the owner has made of it, and what we give now.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { isSame } from "./files.mjs";
import { giftsOf, idOf, shapeOf } from "./marks.mjs";
import { wasGivenBefore } from "./record.mjs";
import { write } from "./write.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").Gift} Gift
 * @typedef {import("./types").Outcome} Outcome
 */

const LOCK = "package-lock.json";

/** @type {(given: import("./types").Given, project: Files, target: Files, placeOf: (path: string) => string, renames: Map<string, string>) => import("./types").Merge} */
export function merge({ gifts, isUncertain }, project, target, placeOf, renames) {
  const files = new Map(project);
  const formerly = new Map([...renames].map(([from, to]) => [to, from]));
  const next = giftsOf(target);
  const [givenFolders, theirFolders] = [foldersOf(gifts.keys()), foldersOf(project.keys())];
  /** @type {Map<string, Outcome>} */
  const outcomes = new Map();
  const bases = [];

  for (const [path, gift] of gifts) {
    const theirs = project.get(placeOf(path));
    if (target.has(path) || !theirs) continue;
    if (renames.has(path) || isUntouched(path, gift, theirs)) {
      files.delete(placeOf(path));
    } else {
      outcomes.set(placeOf(path), "orphaned");
      next.set(path, gift);
    }
  }

  for (const [path, ours] of target) {
    if (path === "package.json") continue;
    const [place, old] = [placeOf(path), formerly.get(path) ?? path];
    const gift = gifts.get(old);
    const theirs = project.get(place) ?? project.get(placeOf(old));
    const isInDeletedFolder = [...foldersOf([path])].some(
      (folder) => givenFolders.has(folder) && !theirFolders.has(placeOf(folder)),
    );
    const isPlumbing = path.startsWith("lib/mcp/") && !ours.includes('export * from "@next-mcp');
    const isWanted = isPlumbing || !(gift || isInDeletedFolder);
    /** @type {[Buffer | undefined, Outcome?]} */
    const [content, outcome] = theirs
      ? mergeFile({ path, gift, theirs, ours, isPlumbing, isUncertain })
      : [
          isWanted ? ours : undefined,
          !isWanted && gift && gift.id !== idOf(ours) ? "deleted" : undefined,
        ];
    if (content) files.set(place, content);
    if (outcome) outcomes.set(place, outcome);
    // Until its markers are gone, the file has had nothing new.
    if (outcome === "waiting" && gift) next.set(path, gift);
    const isMixed =
      content &&
      path !== LOCK &&
      !ours.includes(0) &&
      shapeOf(path, content) !== shapeOf(path, ours);
    if (isMixed) bases.push(path);
  }
  const moved = new Map([...renames].map(([from, to]) => [placeOf(from), placeOf(to)]));
  return { files, outcomes, renames: moved, gifts: next, bases };
}

/**
 * @param {{ path: string, gift?: Gift, theirs: Buffer, ours: Buffer, isPlumbing: boolean, isUncertain: boolean }} file
 * @returns {[Buffer, Outcome?]}
 */
function mergeFile({ path, gift, theirs, ours, isPlumbing, isUncertain }) {
  const isNews = gift?.id !== idOf(ours);
  if (isSame(theirs, ours) || gift?.id === idOf(theirs)) return [ours];
  if (gift && isUntouched(path, gift, theirs)) return isNews ? [ours, "unformatted"] : [theirs];
  if (hasMarkers(theirs)) return [theirs, "waiting"];
  if (isPlumbing && wasGivenBefore(path, theirs)) return [ours];
  // The next install brings an edited lock into line.
  if (!isNews || path === LOCK) return [theirs];
  if (theirs.includes(0) || ours.includes(0)) return [theirs, "kept"];
  // With no base, each difference is a clash.
  const merged = mergeText(gift?.content() ?? Buffer.alloc(0), theirs, ours);
  if (!hasMarkers(merged)) return [merged, "merged"];
  return isPlumbing && isUncertain ? [ours, "replaced"] : [merged, "clashed"];
}

/** @type {(path: string, gift: Gift, theirs: Buffer) => boolean} */
export function isUntouched(path, gift, theirs) {
  return gift.shape === shapeOf(path, theirs);
}

/** @type {(content: Buffer) => boolean} */
export function hasMarkers(content) {
  return /^(<{7}|>{7}) /m.test(String(content));
}

/** @type {(base: Buffer, yours: Buffer, template: Buffer) => Buffer} */
function mergeText(base, yours, template) {
  const cwd = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  try {
    write(cwd, new Map(Object.entries({ base, yours, template })));
    const args = [
      "-c",
      "merge.conflictStyle=merge",
      "merge-file",
      "-p",
      "yours",
      "base",
      "template",
    ];
    const { status, stdout, stderr } = spawnSync("git", args, { cwd, maxBuffer: 2 ** 28 });
    // Its status is the number of clashes, up to 127.
    if (status === null || status > 127) throw new Error(`git merge-file failed: ${stderr}`);
    return stdout;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** @type {(paths: Iterable<string>) => Set<string>} */
function foldersOf(paths) {
  const folders = new Set([...paths].map(posix.dirname));
  for (const folder of folders) folders.add(posix.dirname(folder));
  return folders;
}
