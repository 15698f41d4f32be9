import { isDeepStrictEqual } from "node:util";
import { stepsForExtras, stepsForTarball } from "../app-steps.mjs";
import { putTarball, tarballPath } from "../core-package.mjs";
import { isSame, keepImported, readJson } from "../files.mjs";
import { findGiven } from "../given.mjs";
import { oldVersionsIn, whyNot } from "../inspect-app.mjs";
import { giftOf, idOf, shapeOf } from "../marks.mjs";
import { isUntouched, merge } from "../merge.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { findPlaces, findRenames, followRenames } from "../moves.mjs";
import { knownShapes } from "../old-projects.mjs";
import { EXTRAS, plan } from "../plan.mjs";
import { placeIn } from "../plan-app.mjs";
import { packageManager, readProject } from "../project.mjs";
import { listRecipes } from "../recipes.mjs";
import { RECORD, toRecord } from "../record.mjs";
import { pathsWith, say, sayChanges, sayNews, sayOutcomes } from "../report.mjs";
import { findSource, templateFor, versionOf } from "../template.mjs";
import { verify } from "../verify.mjs";
import { apply } from "../write.mjs";

/**
 * @typedef {import("../files.mjs").Files} Files
 * @typedef {import("../types").Given} Given
 */

const GUARDS = "app/guards.ts";

/**
 * Brings the project up to this template, and checks the result. Gives the exit code.
 * @type {(source: Files, flags: import("../types").Flags) => Promise<number>}
 */
export async function update(source, { added, dryRun, check }) {
  const project = readProject(source, dryRun, check);
  const given = await findGiven(project, source);
  const template = templateFor(source, given, project);
  const { app } = given.options;
  const misfit = app && added.map((name) => whyNot(project, name)).find(Boolean);
  if (misfit) throw new Error(misfit);
  const options = {
    ...given.options,
    with: [...new Set([...given.options.with, ...added])].sort(),
    source: (check ? undefined : findSource()) ?? given.options.source,
    isFromHistory: template === source ? undefined : given.options.isFromHistory,
  };
  const target = plan(template, options);
  /** @type {(path: string) => string} */
  const at = (path) => (app ? placeIn(app, path) : path);
  const placeOf = findPlaces(given.gifts, project);
  if (given.options.isFromHistory) doubtHistory(given, target, template);
  const fresh = forgetWhatIsAskedFor(given, added, project, (path) => placeOf(at(path)), at);

  const merged = merge(given, project, target, placeOf, findRenames(given.gifts, target));
  const { files, outcomes } = merged;
  const list = at("server/index.ts");
  // Every release takes the lists of an earlier one, so no merge need risk a line of them.
  for (const path of [list, GUARDS]) {
    const [gift, theirs] = [given.gifts.get(path), project.get(placeOf(path))];
    const isTheirs =
      gift && theirs && (!isUntouched(path, gift, theirs) || (path === list && given.isUncertain));
    if (!isTheirs || isSame(theirs, files.get(placeOf(path)))) continue;
    files.set(placeOf(path), theirs);
    outcomes.set(placeOf(path), "kept");
    if (!merged.bases.includes(path)) merged.bases.push(path);
  }
  const notes = [
    ...mergeManifest(given.gifts.get("package.json")?.content(), files, target),
    ...listRecipes(files, template, placeOf(list), fresh, Boolean(app)),
    ...followRenames(files, project, merged.renames),
    ...(app
      ? [...stepsForExtras(project, fresh), ...stepsForTarball(project, tarballPath(template))]
      : []),
  ];
  keepWhatIsStillImported(merged, given, project, placeOf);
  if (app) putTarball(files, template, dryRun);
  const record = toRecord(template, options, merged.gifts, merged.bases);
  if (!saysTheSame(record, project)) files.set(RECORD, record);

  const placed = new Map([...target].map(([path, content]) => [placeOf(path), content]));
  const faults = [
    ...verify(files, placed, project, Boolean(app)),
    ...(app ? oldVersionsIn(project) : []),
    ...pathsWith(outcomes, "orphaned").map(
      (path) =>
        `${path} is no longer ours, and you have edited it or import it. Move what you need to another name, then delete it.`,
    ),
  ];
  if (target.has(GUARDS) && files.get(placeOf(GUARDS))?.includes("builtInGuards") === false) {
    notes.push(
      `${GUARDS} still works, but lists our guards one by one, so later ones will not reach it. Put ...builtInGuards from "@/lib/mcp/http" in their place.`,
    );
  }

  const paths = sayChanges(project, files);
  if (paths.length > 0) {
    if (fresh.length === 0 || given.release !== versionOf(template))
      sayNews(template, given.release);
    sayOutcomes(outcomes);
  }
  say("Needs a look", notes);
  say("Left to mend", faults);
  if (paths.length > 0 && !dryRun) {
    const undo = apply(files, paths);
    const manager = packageManager();
    const checks = app ? ["build"] : ["lint", "typecheck", "test", "build"];
    console.log(`Updated from ${given.release} to ${versionOf(template)}, and nothing is committed.
To check it: ${manager} install && ${checks.map((name) => `${manager} run ${name}`).join(" && ")}
To undo it: ${undo}`);
  }
  if (paths.length > 0 && check)
    console.log("An update is waiting. Run this again without --check.");
  if (paths.length + faults.length === 0)
    console.log(`This project is up to date, on release ${versionOf(template)}.`);
  return faults.length > 0 || (check && paths.length > 0) ? 3 : 0;
}

/**
 * What is asked for and is not there counts as new, even if it was deleted once. Gives the new ones.
 * @type {(given: Given, added: string[], project: Files, placeOf: (path: string) => string, at: (path: string) => string) => string[]}
 */
function forgetWhatIsAskedFor({ gifts, options }, added, project, placeOf, at) {
  return added.filter((name) => {
    const index = placeOf(`server/${name}/index.ts`);
    const taken = [index, index.replace("/index.ts", ".ts")].find((path) => project.has(path));
    const isRecipe = !(name in EXTRAS) && !["views", "docs"].includes(name);
    if (taken && isRecipe && !options.with.includes(name))
      throw new Error(`${taken} is in the way of a recipe. Move it first.`);
    const paths = [...gifts.keys()].filter(
      (path) => Reflect.get(EXTRAS, name)?.test(path) ?? path.startsWith(at(`server/${name}/`)),
    );
    const isDeleted =
      paths.length > 0 &&
      !project.has(index) &&
      !paths.some((path) => path.endsWith(".ts") && project.has(path));
    if (isDeleted) for (const path of paths) gifts.delete(path);
    return isDeleted || !options.with.includes(name);
  });
}

/**
 * A first commit may hold the owner's work too. So only a file that is known as ours is ever removed,
 * and one that we have not changed since the archives stays as it is.
 * @type {(given: Given, target: Files, template: Files) => void}
 */
function doubtHistory({ gifts }, target, template) {
  const known = knownShapes(template);
  for (const [path, gift] of gifts) {
    const ours = target.get(path);
    if (!ours && !path.startsWith("lib/mcp/") && !known[path]) gifts.delete(path);
    if (!ours || gift.id === idOf(ours) || known[path]?.[gift.shape] !== undefined) continue;
    if (known[path]?.[shapeOf(path, ours)] !== undefined) gifts.set(path, giftOf(path, ours));
  }
}

/**
 * An example that we have dropped stays while something imports it. Old plumbing never does.
 * @type {(merged: import("../types").Merge, given: Given, project: Files, placeOf: (path: string) => string) => void}
 */
function keepWhatIsStillImported({ files, outcomes, gifts }, given, project, placeOf) {
  const dropped = [...given.gifts].filter(
    ([path]) => !/^(src\/)?lib\//.test(path) && !files.has(placeOf(path)),
  );
  const places = new Set(dropped.map(([path]) => placeOf(path)));
  keepImported(
    files,
    new Map([...project].filter(([path]) => places.has(path) || path === "tsconfig.json")),
  );
  for (const [path, gift] of dropped.filter(([one]) => files.has(placeOf(one)))) {
    outcomes.set(placeOf(path), "orphaned");
    gifts.set(path, gift);
  }
}

/**
 * A formatter may have been at the record. Neither an edit of the owner's is news, nor a doubt
 * about their history that has come to nothing.
 * @type {(record: Buffer, project: Files) => boolean}
 */
function saysTheSame(record, project) {
  const [ours, theirs] = [JSON.parse(String(record)), readJson(project, RECORD)].map((one) => ({
    ...one,
    bases: undefined,
    options: { ...one.options, isFromHistory: undefined },
  }));
  return isDeepStrictEqual(ours, theirs);
}
