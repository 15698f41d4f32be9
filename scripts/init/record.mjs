// Which release a project is on, and with which options: from its record, or else from its files.
import { isSame, moved, readJson } from "./files.mjs";
import { EXTRAS } from "./plan.mjs";
import { compareVersions, digestOf, keptReleases, versionOf } from "./template.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").Options} Options
 */

export const RECORD = "next-mcp-starter.json";

/** @type {(template: Files, options: Options) => Buffer} */
export function toRecord(template, options) {
  const record = { version: 1, release: versionOf(template), digest: digestOf(template), options };
  // Each list on one line, as a formatter would have it.
  const text = JSON.stringify(record, null, 2).replace(/\[\n[^\]]*\]/g, (list) =>
    JSON.stringify(JSON.parse(list)).replaceAll(",", ", "),
  );
  return Buffer.from(`${text}\n`);
}

/** @type {(project: Files, template: Files) => { release: Files, options: Options }} */
export function place(project, template) {
  if (!project.has(RECORD)) return recognise(project, template);
  const { version, release, digest, options } = readJson(project, RECORD);
  const isNewer = version > 1 || compareVersions(String(release), versionOf(template)) > 0;
  if (isNewer && /^\d/.test(release)) refuseDowngrade(release, template);
  if (version !== 1 || !/^\d/.test(release) || !isValid(options)) {
    throw new Error(`${RECORD} is damaged. Restore it from git's history.`);
  }
  // What a template had gained since its release then counts as the owner's edits, which are kept.
  const kept =
    digest === digestOf(template)
      ? template
      : keptReleases(template).find((one) => compareVersions(versionOf(one), release) <= 0);
  if (!kept) throw new Error(`This template does not know release ${release}.`);
  const all = new Set([...options.with, ...(options.app ? [] : copiedRecipes(project, kept))]);
  return { release: kept, options: { ...options, with: [...all] } };
}

/** @type {(release: string, template: Files) => never} */
function refuseDowngrade(release, template) {
  throw new Error(
    `This project is on release ${release}, which is newer than this template's ${versionOf(template)}.`,
  );
}

/**
 * Options become paths and source, so they must be such as the maker writes.
 * @type {(options: Options | undefined) => boolean}
 */
function isValid(options) {
  const { kind = "", name = "", with: added, app } = options ?? {};
  const isApp =
    /^(src\/)?$/.test(app?.root ?? "?") && isPath(app?.path ?? "") && Array.isArray(app?.packages);
  const isKind = app ? isApp : ["project", "clone"].includes(kind);
  return isKind && typeof name === "string" && Array.isArray(added);
}

/** @type {(path: string) => boolean} */
export function isPath(path) {
  return /^(\/[a-z\d][\w.-]*)+$/i.test(path);
}

/**
 * A plain clone has no record, and nor has a project of release 1.0.0.
 * @type {(project: Files, template: Files) => { release: Files, options: Options }}
 */
function recognise(project, template) {
  const isClone = project.has("scripts/init/plan.mjs");
  // A clone holds the releases up to its own.
  for (const [name] of moved(project, "scripts/init/releases/", "")) {
    const release = name.replace(".json.br", "");
    if (compareVersions(release, versionOf(template)) > 0) refuseDowngrade(release, template);
  }
  const [best] = keptReleases(template)
    .map((release) => ({ release, same: share(project, moved(release, "lib/", "lib/")) }))
    .sort((a, b) => b.same - a.same);
  if (!best || best.same < 0.5) {
    throw new Error(
      `This project cannot be placed: it has no ${RECORD}, and its lib/ is not that of a known release. Run this in the project's own folder. If it is older than release 1.0.0's maker, make a new one and copy server/ into it.`,
    );
  }
  const { release } = best;
  const added = [
    ...copiedRecipes(project, release),
    ...Object.entries({ ...EXTRAS, docs: /^docs\/security/ })
      .filter(([, paths]) =>
        [...release.keys()].some((path) => paths.test(path) && project.has(path)),
      )
      .map(([name]) => name),
  ];
  const examples = ["docs/examples.md", "server/time/zones.ts"].some((path) => project.has(path));
  const { name = "mcp-server" } = readJson(project, "package.json");
  return {
    release,
    options: { kind: isClone ? "clone" : "project", name, examples, with: added.sort() },
  };
}

/**
 * The recipes that are in server/, though perhaps copied there by hand.
 * @type {(project: Files, release: Files) => string[]}
 */
function copiedRecipes(project, release) {
  return [...release.keys()]
    .flatMap((path) => /^recipes\/([^/]+)\/README\.md$/.exec(path)?.[1] ?? [])
    .filter((name) => share(project, moved(release, `recipes/${name}/`, `server/${name}/`)) > 0);
}

/**
 * How much of these the project has unchanged, from 0 to 1.
 * @type {(project: Files, files: [string, Buffer][]) => number}
 */
function share(project, files) {
  return (
    files.filter(([path, content]) => isSame(project.get(path), content)).length / files.length
  );
}
