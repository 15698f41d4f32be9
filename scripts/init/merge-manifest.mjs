import { isDeepStrictEqual } from "node:util";
import { packagesOf, readJson, toJson } from "./files.mjs";
import { sorted } from "./fit-package.mjs";

/** @typedef {import("./files.mjs").Files} Files */

const LISTS = ["dependencies", "devDependencies"];

/**
 * Merges package.json by key, into `files`. Gives a line for each choice of the owner's that beat a change of ours.
 * @type {(base: Buffer | undefined, files: Files, target: Files) => string[]}
 */
export function mergeManifest(base, files, target) {
  const given = JSON.parse(String(base ?? "{}"));
  const [theirs, ours] = [files, target].map((one) => readJson(one, "package.json"));
  /** @type {string[]} */
  const overruled = [];
  const merged = mergeValue(given, theirs, ours, [], overruled);
  const imported = packagesOf(files);
  for (const list of LISTS) {
    const other = LISTS.find((one) => one !== list) ?? "";
    const versions = { ...merged[list] };
    for (const name of Object.keys({ ...theirs[list], ...versions })) {
      const isElsewhere = Boolean(merged[other]?.[name]);
      // A package is listed once, and one that we have stopped using stays while they use it.
      if (isElsewhere && !theirs[list]?.[name]) delete versions[name];
      if (!isElsewhere && imported.has(name.replace("@types/", "")))
        versions[name] ??= theirs[list][name];
    }
    if (!isDeepStrictEqual(versions, theirs[list] ?? {})) merged[list] = sorted(versions);
    else if (theirs[list]) merged[list] = theirs[list];
    else delete merged[list];
  }
  if (isDeepStrictEqual(merged, ours)) {
    if (!isDeepStrictEqual(merged, theirs)) files.set("package.json", toJson(ours));
    return overruled;
  }
  const indent = /^[ \t]+/m.exec(String(files.get("package.json")))?.[0];
  if (!isDeepStrictEqual(merged, theirs)) files.set("package.json", toJson(merged, indent));
  return overruled;
}

/** @type {(given: any, theirs: any, ours: any, path: string[], overruled: string[]) => any} */
function mergeValue(given, theirs, ours, path, overruled) {
  if (isDeepStrictEqual(given, ours) || isDeepStrictEqual(theirs, ours)) return theirs;
  if ([theirs, ours].every((value) => value?.constructor === Object)) {
    const entries = Object.keys({ ...theirs, ...ours }).map((key) => [
      key,
      mergeValue(given?.[key], theirs[key], ours[key], [...path, key], overruled),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  if (isDeepStrictEqual(given, theirs)) return ours;
  if (ours !== undefined)
    overruled.push(
      `package.json keeps your ${path.join(".")}, where the template has ${JSON.stringify(ours)}.`,
    );
  return theirs;
}
