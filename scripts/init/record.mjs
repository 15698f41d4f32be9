// The project's record: what it chose, and each file that it was given.
import { readJson, withLf } from "./files.mjs";
import { gitBytes, tryGit } from "./git.mjs";
import { idOf, shapeOf } from "./marks.mjs";
import { compareVersions, versionOf } from "./template.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").Gift} Gift
 * @typedef {import("./types").Options} Options
 */

export const RECORD = "next-mcp-starter.json";

/**
 * `bases` are the files that no commit will hold as we gave them, and that a later merge needs.
 * @type {(template: Files, options: Options, gifts: Map<string, Gift>, bases?: string[]) => Buffer}
 */
export function toRecord(template, options, gifts, bases = []) {
  const paths = [...gifts.keys()].sort();
  const marks = paths.map((path) => [path, `${gifts.get(path)?.id} ${gifts.get(path)?.shape}`]);
  const texts = paths
    .filter((path) => path === "package.json" || bases.includes(path))
    .map((path) => [path, gifts.get(path)?.content()?.toString()]);
  const record = {
    version: 2,
    release: versionOf(template),
    options,
    files: Object.fromEntries(marks),
    bases: Object.fromEntries(texts),
  };
  // Each list on one line, as a formatter would have it.
  const text = JSON.stringify(record, null, 2).replace(/\[\n[^\]]*\]/g, (list) =>
    JSON.stringify(JSON.parse(list)).replaceAll(",", ", "),
  );
  return Buffer.from(`${text}\n`);
}

/**
 * A record of version 1 names no files, and so gives no `gifts`.
 * @type {(project: Files, template: Files) => { release: string, options: Options, gifts?: Map<string, Gift> }}
 */
export function readRecord(project, template) {
  const { version, release, options, files = {}, bases = {} } = readJson(project, RECORD);
  if (/^\d/.test(release)) refuseDowngrade(release, template, version > 2);
  const entries = Object.entries(files);
  const isSound = entries.every(
    ([path, marks]) =>
      !/^\/|(^|\/)\.(\.|git)\/|[\\:]/.test(path) && /^[\da-f]{40} \w+$/.test(marks),
  );
  const isKnown = version === 1 || (version === 2 && entries.length > 0);
  if (!isKnown || !isSound || !/^\d/.test(release) || !isValid(options)) {
    throw new Error(`${RECORD} is damaged. Restore it from git's history.`);
  }
  if (version === 1) return { release, options };
  /** @type {Map<string, Gift>} */
  const gifts = new Map();
  for (const [path, marks] of entries) {
    const [id, shape] = marks.split(" ");
    const content = () => (path in bases ? Buffer.from(bases[path]) : fromHistory(id));
    gifts.set(path, { id, shape, content });
  }
  return { release, options, gifts };
}

/** @type {(id: string) => Buffer | undefined} */
function fromHistory(id) {
  const found = gitBytes(["cat-file", "blob", id]);
  return found && withLf(found);
}

/**
 * Whether some earlier record of this project lists that content, as it does once a fix is reverted.
 * @type {(path: string, content: Buffer) => boolean}
 */
export function wasGivenBefore(path, content) {
  const marks = `${idOf(content)}|${shapeOf(path, content)}`;
  return Boolean(tryGit(["log", "-1", "--format=%h", `-G${marks}`, "--", RECORD]));
}

/** @type {(release: string, template: Files, isNewer?: boolean) => void} */
export function refuseDowngrade(release, template, isNewer) {
  const ours = versionOf(template);
  if (isNewer || compareVersions(release, ours) > 0) {
    throw new Error(
      `This project is on release ${release}, which is newer than this template's ${ours}.`,
    );
  }
}

/**
 * Options become paths and source, so they must be such as the maker writes.
 * @type {(options: Options | undefined) => boolean}
 */
function isValid(options) {
  const { kind = "", name, with: added, app } = options ?? {};
  const isApp =
    /^(src\/)?$/.test(app?.root ?? "?") &&
    isPath(app?.path ?? "") &&
    isPath(`/${app?.folder ?? "server"}`);
  const isKind = app ? isApp : ["project", "clone"].includes(kind);
  return isKind && typeof name === "string" && Array.isArray(added);
}

/** @type {(path: string) => boolean} */
export function isPath(path) {
  return /^(\/[a-z\d][\w.-]*)+$/i.test(path);
}
