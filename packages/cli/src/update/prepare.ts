// Works out everything that `--update` or `--here` would do, without writing anything.
import { isDeepStrictEqual } from "node:util";
import { type Files, isSame, readJson } from "../files.ts";
import { placeInApp } from "../generate/app.ts";
import { generate, UPDATE_WORKFLOW } from "../generate/index.ts";
import { registerRecipes } from "../generate/recipes.ts";
import { readAliases } from "../imports.ts";
import { MANIFEST, type Options, writeManifest } from "../manifest.ts";
import type { Template } from "../template.ts";
import { foldersUpToRoot } from "../working-tree.ts";
import type { Baseline } from "./baseline.ts";
import { mergePackageJson } from "./merge-package-json.ts";
import { type Plan, planUpdate } from "./plan.ts";
import { hashUpdated, withPackageFields } from "./record-hashes.ts";

export interface UpdateInput {
  template: Template;
  project: Files;
  baseline: Baseline;
  options: Options;
  /** The recipes and extras that `--with` names. */
  added: string[];
  force?: boolean;
  /** Replace the server's definition too. An update never does, so that no tool or guard changes. */
  replaceIndex?: boolean;
}

export interface Update extends Plan {
  target: Files;
  /** Dependencies whose minimum version goes up. */
  raised: string[];
  /** What the user has to do by hand. */
  steps: string[];
}

export function prepareUpdate(request: UpdateInput): Update {
  const { template, project, baseline, options, added, force = false } = request;
  const place = createPathMapper(project, options);
  const target = generateFor(template, options, place);
  const requested = findRequested(request, target, place);
  const index = options.app ? placeInApp(options.app, "server/index.ts") : place("server/index.ts");
  const skipped = new Set([
    "package.json",
    "package-lock.json",
    MANIFEST,
    ...(request.replaceIndex ? [] : [index]),
  ]);
  refuseTakenPaths(requested, project, baseline, target);
  // The workflow is generated only once a source is known. Until then, its absence is no deletion.
  if (!baseline.options.source) requested.add(UPDATE_WORKFLOW);

  const plan = planUpdate({
    template,
    baseline,
    project,
    aliases: readAliases(),
    target,
    requested,
    skipped,
    force,
  });
  const steps = registerRecipes(plan.files, template, index, added);
  const raised = updatePackages(plan, request, target, requested);
  const hashes = hashUpdated({ before: project, after: plan.files, target }, baseline, template);
  const manifest = writeManifest({ release: template.version, options, hashes });
  // The user's formatter may have rewritten the manifest.
  if (!isDeepStrictEqual(JSON.parse(String(manifest)), readJson(project, MANIFEST)))
    plan.files.set(MANIFEST, manifest);
  return { ...plan, target, raised, steps };
}

/** Next lets a project keep its source under src/. */
function createPathMapper(project: Files, { app }: Options): (path: string) => string {
  const has = (folder: string): boolean =>
    [...project.keys()].some((path) => path.startsWith(folder));
  if (app || has("app/") || !has("src/app/")) return (path) => path;
  return (path) => {
    const top = /^((app|components|lib|server)\/|(proxy|instrumentation)\.ts$)/.exec(path)?.[0];
    return top && !has(top) ? `src/${path}` : path;
  };
}

function generateFor(template: Template, options: Options, place: (path: string) => string): Files {
  const files = generate(template, options, foldersUpToRoot().length > 1);
  return new Map([...files].map(([path, content]) => [place(path), content]));
}

/** The files and package.json fields that exist only because of `--with`. */
function findRequested(
  { template, options, added }: UpdateInput,
  target: Files,
  place: (path: string) => string,
): Set<string> {
  if (added.length === 0) return new Set();
  const others = options.with.filter((name) => !added.includes(name));
  const without = withPackageFields(generateFor(template, { ...options, with: others }, place));
  return new Set([...withPackageFields(target).keys()].filter((path) => !without.has(path)));
}

function refuseTakenPaths(
  requested: Set<string>,
  project: Files,
  baseline: Baseline,
  target: Files,
): void {
  const isTaken = (path: string): boolean => {
    const content = project.get(path);
    return Boolean(
      content &&
        !baseline.wasGenerated(path) &&
        !isSame(content, target.get(path)) &&
        !baseline.isUnchanged(path, content),
    );
  };
  // server/notes.ts would be imported in place of server/notes/index.ts.
  const taken = [...requested]
    .flatMap((path) => [path, path.replace("/index.ts", ".ts")])
    .find(isTaken);
  if (taken) throw new Error(`${taken} is in the way of a file that --with adds. Move it first.`);
}

/** Returns the raised versions. The lockfile is replaced only if it and package.json are unedited. */
function updatePackages(
  { files, blockers }: Plan,
  request: UpdateInput,
  target: Files,
  requested: Set<string>,
): string[] {
  const { baseline, project, options, force = false } = request;
  const [wanted, current] = [readJson(target, "package.json"), readJson(project, "package.json")];
  // After creation, a project's name and version are its own.
  if (baseline.options.kind === "project")
    Object.assign(wanted, { name: current.name, version: current.version });
  const prune = !options.app;
  const { raised, blocker } = mergePackageJson(files, {
    baseline,
    target: JSON.parse(JSON.stringify(wanted)),
    requested,
    prune,
    force,
  });
  if (blocker) blockers.set("package.json", blocker);

  const [lock, newLock] = [project.get("package-lock.json"), target.get("package-lock.json")];
  const matchesTarget = isDeepStrictEqual(
    readJson(files, "package.json"),
    readJson(target, "package.json"),
  );
  if (matchesTarget && lock && newLock && baseline.isUnchanged("package-lock.json", lock))
    files.set("package-lock.json", newLock);
  return raised;
}
