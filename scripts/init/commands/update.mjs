import { stepsForExtras, stepsForTarball } from "../app-steps.mjs";
import { CORE, putTarball, tarballPath } from "../core-package.mjs";
import { isSame, keepImported } from "../files.mjs";
import { followMoves } from "../follow-moves.mjs";
import { whyNot } from "../inspect-app.mjs";
import { merge } from "../merge.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { EXTRAS, plan } from "../plan.mjs";
import { placeIn } from "../plan-app.mjs";
import { packageManager, readProject } from "../project.mjs";
import { listRecipes, readRecipe } from "../recipes.mjs";
import { place, RECORD, toRecord } from "../record.mjs";
import { propose, say, sayMerge, UNDO } from "../report.mjs";
import { findSource, planOf, versionOf } from "../template.mjs";

/** @typedef {import("../files.mjs").Files} Files */

const GUARDS = "app/guards.ts";

/**
 * Merges what has changed between the project's release and this one. Gives the exit code.
 * @type {(template: Files, flags: import("../types").Flags) => Promise<number>}
 */
export async function update(template, { added, dryRun }) {
  const project = readProject();
  const { release, options: found } = place(project, template);
  const { app } = found;
  /** @type {(path: string) => string} */
  const at = (path) => (app ? placeIn(app, path) : path);
  const misfit = app && added.map((name) => whyNot(project, name)).find(Boolean);
  if (misfit) throw new Error(misfit);

  // What is asked for and is not there counts as new, even if it was deleted once.
  const fresh = added.filter(
    (name) => !found.with.includes(name) || !isPresent(name, project, template, at),
  );
  const had = found.with.filter((name) => !fresh.includes(name));
  const base = await planOf(release, { ...found, with: had });
  const options = {
    ...found,
    with: [...had, ...fresh].sort(),
    source: found.source ?? findSource(),
  };
  if (app && !String(base.get("package.json")).includes(CORE))
    options.app = { ...app, sourceWith: had };
  const target = plan(template, options);
  const needed = options.with.flatMap((name) => [
    name,
    ...(readRecipe(template, name).needs ?? []),
  ]);
  for (const name of needed) checkFolder(at(`server/${name}`), base, project, target);

  // Every release takes the lists of an earlier one, so no merge need risk a line of them.
  const list = at("server/index.ts");
  const hasOwnGuards = !isSame(base.get(GUARDS), project.get(GUARDS));
  for (const path of hasOwnGuards ? [list, GUARDS] : [list]) {
    const given = base.get(path);
    if (given) target.set(path, given);
  }

  const merged = merge(base, project, target);
  const { files } = merged;
  dropUnusedNewFiles(
    files,
    project,
    at("server/"),
    options.with.map((name) => at(`server/${name}/`)),
  );
  const notes = [
    ...mergeManifest(base, files, target).map((key) => `package.json keeps your ${key}.`),
    ...listRecipes(files, template, list, fresh, Boolean(app)),
    ...(app
      ? [...stepsForExtras(project, fresh), ...stepsForTarball(project, tarballPath(template))]
      : []),
    ...followMoves(files, project, merged.renames),
  ];
  if (target.has(GUARDS) && files.get(GUARDS)?.includes("builtInGuards") === false) {
    notes.push(
      `${GUARDS} still works, but lists our guards one by one, so later ones will not reach it. Put ...builtInGuards from "@/lib/mcp/http" in their place.`,
    );
  }
  if (app) putTarball(files, template, dryRun);
  files.set(RECORD, toRecord(template, options));

  const apply = propose(project, files);
  if (!apply) {
    console.log(`This project is up to date, on release ${versionOf(template)}.`);
    return 0;
  }
  sayMerge(base, project, target, merged);
  say("Needs a look", notes);
  if (!dryRun) {
    apply();
    const manager = packageManager();
    const checks = app ? ["lint", "build"] : ["lint", "typecheck", "test", "build"];
    console.log(`Updated from ${versionOf(release)} to ${versionOf(template)}, and nothing is committed. The template's CHANGELOG.md says what is new.
To check it: ${manager} install && ${checks.map((name) => `${manager} run ${name}`).join(" && ")}
${UNDO}`);
  }
  return merged.clashes.length + merged.orphans.length > 0 ? 3 : 0;
}

/**
 * Refuses to put a recipe's folder where the owner has a module of that name.
 * @type {(folder: string, base: Files, project: Files, target: Files) => void}
 */
function checkFolder(folder, base, project, target) {
  const index = `${folder}/index.ts`;
  if (base.has(index) || !target.has(index)) return;
  const taken = [index, `${folder}.ts`].find(
    (path) => project.has(path) && !isSame(project.get(path), target.get(path)),
  );
  if (taken) throw new Error(`${taken} is in the way of a recipe. Move it first.`);
}

/** @type {(name: string, project: Files, template: Files, at: (path: string) => string) => boolean} */
function isPresent(name, project, template, at) {
  const paths = { ...EXTRAS, views: /^lib\/mcp\/view\// }[name];
  if (!paths) return project.has(at(`server/${name}/index.ts`));
  return [...template.keys()].some((path) => paths.test(path) && project.has(at(path)));
}

/**
 * server/ gains no example: outside its recipes, a new file comes only if another imports it.
 * @type {(files: Files, project: Files, server: string, recipes: string[]) => void}
 */
function dropUnusedNewFiles(files, project, server, recipes) {
  const all = new Map(files);
  for (const path of all.keys()) {
    const isNew = path.startsWith(server) && !project.has(path);
    if (isNew && !recipes.some((folder) => path.startsWith(folder))) files.delete(path);
  }
  keepImported(files, all);
}
