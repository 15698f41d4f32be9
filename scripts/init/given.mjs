// What a project was given: by its record, by the archives for an old one, or by a clone's history.
import { moved, readJson, withLf } from "./files.mjs";
import { git, gitBytes, tryGit } from "./git.mjs";
import { giftOf, giftsOf, shapeOf } from "./marks.mjs";
import { fromArchives, knownShapes, LAST_ARCHIVED, recognise } from "./old-projects.mjs";
import { recipeNames } from "./recipes.mjs";
import { RECORD, readRecord, refuseDowngrade } from "./record.mjs";
import { compareVersions, isShipped, versionOf } from "./template.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").Given} Given
 */

const MAKER = "scripts/init/plan.mjs";

/** @type {(project: Files, template: Files) => Promise<Given>} */
export async function findGiven(project, template) {
  const { release, options, gifts } = project.has(RECORD)
    ? readRecord(project, template)
    : withoutRecord(project, template);
  const copied = options.app ? [] : copiedRecipes(project, template, gifts);
  const all = {
    ...options,
    with: [...new Set([...options.with, ...copied.map(({ name }) => name)])].sort(),
  };
  if (!gifts) return fromArchives(project, template, release, all);
  for (const { path, gift } of copied) if (!gifts.has(path)) gifts.set(path, gift);
  return { release, options: all, gifts, isUncertain: Boolean(options.isFromHistory) };
}

/** @type {(project: Files, template: Files) => ReturnType<typeof readRecord>} */
function withoutRecord(project, template) {
  const release = project.has(MAKER)
    ? /^## (\S+)/m.exec(String(project.get("CHANGELOG.md")))?.[1]
    : undefined;
  if (!release || compareVersions(release, LAST_ARCHIVED) <= 0) return recognise(project, template);
  refuseDowngrade(release, template);
  const base = cloneAsItCame();
  const gifts = giftsOf(base);
  const { name } = readJson(project, "package.json");
  return {
    release: versionOf(base),
    options: { kind: "clone", name, examples: true, with: [], isFromHistory: true },
    gifts,
  };
}

/**
 * After the Deploy button, that is the first commit. In a clone with the template's history, it is
 * the latest by the maker's own author, of those that a remote has.
 * @returns {Files}
 */
function cloneAsItCame() {
  const added = git(["log", "--diff-filter=A", "--format=%H %ae", "--", MAKER]).trim().split("\n");
  const [first = "", author = ""] = added.at(-1)?.split(" ") ?? [];
  const hasHistory = tryGit(["cat-file", "-e", `${first}~:./package.json`]) !== undefined;
  const unpushed = tryGit(["rev-list", "--remotes", "-1"])
    ? git(["rev-list", "HEAD", "--not", "--remotes"])
    : "";
  const theirs = git(["rev-list", "--fixed-strings", `--author=<${author}>`, "HEAD"]).split("\n");
  const commit = (hasHistory && theirs.find((one) => one && !unpushed.includes(one))) || first;

  const manifest = JSON.parse(git(["show", `${commit}:./package.json`]));
  const paths = git(["ls-tree", "-r", "-z", "--name-only", commit]).split("\0");
  return new Map(
    paths
      .filter((path) => isShipped(path, manifest))
      .map((path) => [path, withLf(gitBytes(["show", `${commit}:./${path}`]) ?? Buffer.alloc(0))]),
  );
}

/**
 * The files of recipes that are in server/ as some release had them, though perhaps copied by hand.
 * @type {(project: Files, template: Files, gifts?: Given["gifts"]) => { name: string, path: string, gift: import("./types").Gift }[]}
 */
function copiedRecipes(project, template, gifts) {
  const known = knownShapes(template);
  return recipeNames(template).flatMap((name) =>
    moved(project, `server/${name}/`, "").flatMap(([file, content]) => {
      const [path, source] = [`server/${name}/${file}`, `recipes/${name}/${file}`];
      const shape = shapeOf(path, content);
      const isOurs =
        known[source]?.[shape] !== undefined ||
        shape === gifts?.get(source)?.shape ||
        shape === shapeOf(path, template.get(source) ?? Buffer.from("none"));
      return isOurs ? { name, path, gift: giftOf(path, content) } : [];
    }),
  );
}
