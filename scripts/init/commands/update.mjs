import { posix } from "node:path";
import { edit, importsOf, isSame, keepImported, resolveImport } from "../files.mjs";
import { checkExtras, stepsForExtras } from "../inspect-app.mjs";
import { merge } from "../merge.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { EXTRAS, plan } from "../plan.mjs";
import { placeIn } from "../plan-app.mjs";
import { packageManager, readProject } from "../project.mjs";
import { listRecipe, readRecipe } from "../recipes.mjs";
import { place, RECORD, toRecord } from "../record.mjs";
import { propose, say, UNDO } from "../report.mjs";
import { findSource, planOf, versionOf } from "../template.mjs";

/**
 * @typedef {import("../files.mjs").Files} Files
 * @typedef {import("../types").Options} Options
 */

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
  if (app) checkExtras(project, added);

  // What is asked for and is not there counts as new, even if it was deleted once.
  const fresh = added.filter(
    (name) => !found.with.includes(name) || !isPresent(name, project, template, at),
  );
  const folders = fresh.flatMap((name) => [name, ...(readRecipe(template, name).needs ?? [])]);
  const base = await planOf(release, {
    ...found,
    with: found.with.filter((name) => !fresh.includes(name)),
  });
  const source = found.source ?? findSource();
  const options = { ...found, with: [...new Set([...found.with, ...added])].sort(), source };
  const target = plan(template, options);
  const taken = folders
    .map((name) => at(`server/${name}/index.ts`))
    .find(
      (path) =>
        project.has(path) &&
        target.has(path) &&
        !base.has(path) &&
        !isSame(project.get(path), target.get(path)),
    );
  if (taken) throw new Error(`${taken} is in the way of a recipe. Move it first.`);

  // Every release takes the lists of an earlier one, so no merge need risk a line of them.
  const [list, guards] = [at("server/index.ts"), "app/guards.ts"];
  const hasOwnGuards = !isSame(base.get(guards), project.get(guards));
  for (const path of hasOwnGuards ? [list, guards] : [list]) {
    const given = base.get(path);
    if (given) target.set(path, given);
  }

  const { files, renames, clashes, orphans } = merge(base, project, target);
  const recipes = options.with.map((name) => at(`server/${name}/`));
  dropUnusedNewFiles(files, project, at("server/"), recipes);
  const overruled = mergeManifest(base, files, target);
  const notes = [
    ...listRecipes(files, template, list, fresh),
    ...(app ? stepsForExtras(project, app, fresh) : []),
    ...followMoves(files, project, renames),
    ...overruled.map((key) => `package.json keeps your ${key}.`),
  ];
  if (files.has(guards) && !String(files.get(guards)).includes("builtInGuards")) {
    notes.push(
      `${guards} still works, but lists our guards one by one, so later ones will not reach it. Put ...builtInGuards from "@/lib/mcp/http" in their place.`,
    );
  }
  files.set(RECORD, toRecord(template, options));

  const apply = propose(project, files);
  if (!apply) {
    console.log(`This project is up to date, on release ${versionOf(template)}.`);
    return 0;
  }
  const touched = [...base.keys()].filter((path) => !isSame(base.get(path), target.get(path)));
  const edited = touched.filter(
    (path) => !isSame(base.get(path), project.get(path)) && !path.startsWith("package"),
  );
  /** @type {(path: string) => string} */
  const now = (path) => renames.get(path) ?? path;
  const merged = edited.filter(
    (path) => files.has(now(path)) && ![...clashes, ...orphans].includes(now(path)),
  );
  say(
    "Your edits are merged",
    merged.map((path) => (renames.has(path) ? `${path}, which is now ${now(path)}` : path)),
  );
  say(
    "You deleted these, so our changes to them are left out",
    edited.filter((path) => !project.has(path) && target.has(now(path))),
  );
  say("Needs a look", notes);
  say(
    "You edited these, and the template no longer uses them. Move your edits, then delete them",
    orphans,
  );
  say("These clash. Choose at each conflict marker; a file that is not text stays yours", clashes);
  if (!dryRun) {
    apply();
    const manager = packageManager();
    const checks = (app ? ["lint", "build"] : ["lint", "typecheck", "test", "build"]).map(
      (name) => `${manager} run ${name}`,
    );
    console.log(`Updated from ${versionOf(release)} to ${versionOf(template)}, and nothing is committed. The template's CHANGELOG.md says what is new.
To check it: ${manager} install && ${checks.join(" && ")}\n${UNDO}`);
  }
  return clashes.length + orphans.length > 0 ? 3 : 0;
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

/**
 * Points the owner's imports at the files that we moved, and names each that leads nowhere.
 * @type {(files: Files, project: Files, renames: Map<string, string>) => string[]}
 */
function followMoves(files, project, renames) {
  const notes = [];
  const formerly = new Map([...renames].map(([from, to]) => [to, from]));
  for (const path of files.keys()) {
    for (const name of new Set(importsOf(files, path))) {
      const was =
        !resolveImport(files, path, name) &&
        resolveImport(project, formerly.get(path) ?? path, name);
      if (!was) continue;
      const to = files.has(was) ? was : renames.get(was);
      const from = name.startsWith("@/")
        ? `@/${to}`
        : `./${posix.relative(posix.dirname(path), to ?? "")}`;
      const next = to && from.replace(/^\.\/(?=\.\.)|(\/index)?\.tsx?$/g, "");
      if (next)
        edit(files, path, (text) =>
          text.replaceAll(`"${name}"`, `"${next}"`).replaceAll(`'${name}'`, `'${next}'`),
        );
      notes.push(
        `${path} imported ${was}, ${next ? `and now imports ${next}.` : "which is gone."}`,
      );
    }
  }
  return notes;
}

/**
 * Puts recipes in the owner's list, and gives a step for each that has no plain place there.
 * @type {(files: Files, template: Files, list: string, names: string[]) => string[]}
 */
export function listRecipes(files, template, list, names) {
  return names.flatMap((name) => {
    const recipe = readRecipe(template, name);
    const listed = files.has(list) && listRecipe(String(files.get(list)), name, recipe);
    if (listed) files.set(list, Buffer.from(listed));
    const fields = Object.entries(recipe.server ?? {}).map(
      ([field, value]) => `${value} in ${field}`,
    );
    return listed || fields.length === 0
      ? []
      : `${list}: import from "./${name}", and put ${fields.join(" and ")}.`;
  });
}
