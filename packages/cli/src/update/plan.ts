// The update rule: replace the generated files that are unchanged, and leave the rest alone.
import { gte } from "semver";
import { type Files, isSame, readText } from "../files.ts";
import { type Aliases, findImports, resolveImport } from "../imports.ts";
import type { Template } from "../template.ts";
import type { Baseline } from "./baseline.ts";
import { groupOf, isRuntime } from "./categories.ts";
import { createShim } from "./shims.ts";

export interface PlanInput {
  template: Template;
  baseline: Baseline;
  project: Files;
  aliases: Aliases;
  /** What this release generates. */
  target: Files;
  /** Paths to add even if the user once deleted them, because `--with` asks for them. */
  requested: Set<string>;
  /** Paths that the caller handles, which the plan leaves as they are. */
  skipped: Set<string>;
  force: boolean;
}

export interface Plan {
  /** The project after the update. */
  files: Files;
  /** By path, why keeping that file would leave the project broken or without a fix. */
  blockers: Map<string, string>;
  /** Generated files that stay as they are, because they or their group were edited or deleted. */
  kept: string[];
  /** Edited files that `--force` replaces or removes. */
  forced: Set<string>;
}

export function planUpdate(input: PlanInput, forced = new Set<string>()): Plan {
  const { baseline, project, target, force } = input;
  const isEdited = (path: string): boolean => {
    const content = project.get(path);
    if (!content || forced.has(path) || isSame(content, target.get(path))) return false;
    return !baseline.isUnchanged(path, content);
  };
  const isDeleted = (path: string): boolean =>
    !project.has(path) &&
    baseline.wasGenerated(path) &&
    !input.requested.has(path) &&
    !isRuntime(path);

  const generated = [
    ...new Set([...target.keys(), ...[...project.keys()].filter(baseline.wasGenerated)]),
  ].filter((path) => !input.skipped.has(path));
  const keptGroups = new Set(
    generated.filter((path) => isEdited(path) || isDeleted(path)).map(groupOf),
  );
  const kept = generated.filter((path) => keptGroups.has(groupOf(path)));

  const files = new Map(project);
  for (const path of generated.filter((one) => !keptGroups.has(groupOf(one)))) {
    const content = target.get(path);
    if (content) files.set(path, content);
    else files.delete(path);
  }
  const blockers = new Map([
    ...findMovedRuntime(input),
    ...repairImports(files, input),
    ...findOutdatedConfigs(files, kept, input),
    ...kept
      .filter(isRuntime)
      .map((path) => [path, "it is part of the runtime, and you have edited it"] as const),
  ]);

  // With --force, plan again as if the blocking files were unchanged, which may reveal more blockers.
  // Only generated files are replaced, never one that the user wrote.
  const replaceable = force
    ? kept.filter((path) => [...blockers.keys()].some((one) => groupOf(one) === groupOf(path)))
    : [];
  const toForce = replaceable.filter(isEdited);
  return toForce.length > 0
    ? planUpdate(input, new Set([...forced, ...toForce]))
    : { files, blockers, kept, forced };
}

/** A copy of the runtime under another path would stay in use, and never get a fix. */
function findMovedRuntime({ project, baseline }: PlanInput): (readonly [string, string])[] {
  const root = baseline.options.app?.root ?? "";
  const isMissing = (path: string): boolean =>
    isRuntime(path) &&
    baseline.wasGenerated(root + path) &&
    !project.has(path) &&
    !project.has(`src/${path}`);
  return [...project].flatMap(([path, content]) => {
    const isCode = /\.(tsx?|mjs)$/.test(path) && !baseline.wasGenerated(path);
    const original = isCode && baseline.findReleasedPaths(content).find(isMissing);
    return original
      ? [[path, `it is the runtime file ${original}, which you have moved`] as const]
      : [];
  });
}

/**
 * Puts back each removed file that is still imported, as a shim where the package has its code.
 * Returns a blocker for each file with an import that cannot be repaired.
 */
function repairImports(
  files: Files,
  { template, project, target, aliases }: PlanInput,
): Map<string, string> {
  const removed = new Set([...project.keys()].filter((path) => !files.has(path)));
  const broken = new Map<string, string>();
  // A Map's iterator also visits the entries that this loop adds.
  for (const [path, content] of files) {
    const isWritten = !isSame(content, project.get(path));
    for (const { specifier, names } of findImports(files, path)) {
      const imported = resolveImport(isWritten ? files : project, path, specifier, aliases);
      if (
        isWritten &&
        !imported &&
        target.has(path) &&
        isAppCode(path) &&
        /^(\.|@\/)/.test(specifier)
      ) {
        broken.set(path, `its new version imports ${specifier}, which this project does not have`);
      }
      if (isWritten || !imported || !removed.has(imported)) continue;
      // The old versions of these test helpers import the runtime's internals, so use the new ones.
      const helper = /^tests\/support\/(route|hosts)\.ts$/.test(imported)
        ? template.files.get(imported)
        : undefined;
      const replacement =
        createShim(template, imported, names) ??
        helper ??
        (isRuntime(imported) ? undefined : project.get(imported));
      if (replacement) files.set(imported, replacement);
      else broken.set(path, `it imports ${specifier}, which is now internal to the package`);
    }
  }
  return broken;
}

/** The config files from before 1.3.0 that cannot work with the package, if the user kept them. */
function* findOutdatedConfigs(
  files: Files,
  kept: string[],
  { baseline }: PlanInput,
): Generator<[string, string]> {
  if (gte(baseline.release, "1.3.0")) return;
  if (readText(files, "next.config.ts").includes("scripts/build-views.ts")) {
    yield ["next.config.ts", "it runs scripts/build-views.ts, which withMcp replaces"];
  }
  const vitestConfig = kept.includes("vitest.config.ts") ? readText(files, "vitest.config.ts") : "";
  if (vitestConfig && !vitestConfig.includes("mcpTestPlugin")) {
    yield [
      "vitest.config.ts",
      "it lacks mcpTestPlugin, which tests need in order to reload the package",
    ];
  }
}

function isAppCode(path: string): boolean {
  return /^(src\/)?(app|components|server)\//.test(path) && !path.includes(".test.");
}
