import { type Files, hashOf, isSame, readJson } from "../files.ts";
import { splitPackageJson } from "../package-json.ts";
import type { Template } from "../template.ts";
import { type Baseline, findUnreleased, UNKNOWN_HASH } from "./baseline.ts";

/** The generated files, and each field of their package.json. */
export function withPackageFields(files: Files): Files {
  return new Map([...files, ...splitPackageJson(readJson(files, "package.json"))]);
}

/** The manifest's hashes for what was just generated. */
export function hashGenerated(target: Files, template: Template): Map<string, string> {
  const unreleased = findUnreleased(template);
  const edits = new Set([...unreleased.values()].map(hashOf));
  // The dependency on the runtime is computed by the CLI, so it never holds an edit.
  const isEdit = (path: string, hash: string): boolean =>
    !path.endsWith("@next-mcp-starter/core") &&
    (unreleased.has(path.replace(/^src\/|#.*/g, "")) || edits.has(hash));
  return new Map(
    [...withPackageFields(target)].map(([path, content]) => {
      const hash = hashOf(content);
      return [path, isEdit(path, hash) ? UNKNOWN_HASH : hash];
    }),
  );
}

/** The manifest's hashes after an update, which also cover the old generated files that remain. */
export function hashUpdated(
  { before, after, target }: Record<"before" | "after" | "target", Files>,
  baseline: Baseline,
  template: Template,
): Map<string, string> {
  const hashes = hashGenerated(target, template);
  for (const path of target.keys()) {
    // A new file is not added to a group that was kept. Recording it would make it look deleted.
    if (!after.has(path) && !baseline.wasGenerated(path)) hashes.delete(path);
  }
  for (const [path, content] of after) {
    if (target.has(path) || !baseline.wasGenerated(path)) continue;
    const isOurs = !isSame(content, before.get(path)) || baseline.isUnchanged(path, content);
    hashes.set(path, isOurs ? hashOf(content) : UNKNOWN_HASH);
  }
  return hashes;
}
