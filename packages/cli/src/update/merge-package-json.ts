// Applies the update rule to each field of package.json, and raises minimum versions.
import { lt, minVersion, valid, validRange } from "semver";
import { type Files, isSame, readJson, readText, toJson } from "../files.ts";
import {
  DEPENDENCY,
  FIELD,
  type PackageJson,
  SCRIPT,
  sortByName,
  splitPackageJson,
} from "../package-json.ts";
import { CORE } from "../template.ts";
import type { Baseline } from "./baseline.ts";
import { isRuntime } from "./categories.ts";

interface MergeInput {
  baseline: Pick<Baseline, "wasGenerated" | "isUnchanged">;
  target: PackageJson;
  requested: Set<string>;
  /** Whether to remove unchanged fields that `target` lacks. An app may have had them before --add. */
  prune: boolean;
  force: boolean;
}

/** Changes package.json in `files`. Returns the raised versions, and a blocker if there is one. */
export function mergePackageJson(
  files: Files,
  input: MergeInput,
): { raised: string[]; blocker?: string } {
  const { baseline, target, requested, prune, force } = input;
  const json: PackageJson = readJson(files, "package.json");
  const original = JSON.stringify(json);
  const [currentFields, targetFields] = [splitPackageJson(json), splitPackageJson(target)];
  const raised: string[] = [];
  let blocker: string | undefined;

  for (const field of new Set([...targetFields.keys(), ...currentFields.keys()])) {
    const [current, next] = [currentFields.get(field), targetFields.get(field)];
    const name = field.startsWith(DEPENDENCY) ? field.slice(DEPENDENCY.length) : undefined;
    const isUnchanged = current && (isSame(current, next) || baseline.isUnchanged(field, current));
    const value = next && JSON.parse(String(next));
    if (!next) {
      // We no longer generate the field. Remove it, unless the user changed it or may still need it.
      const isRemovable = prune && isUnchanged && baseline.wasGenerated(field);
      if (isRemovable && !(name && isMentioned(name, files, json)))
        setField(json, field, undefined, target);
    } else if (!current) {
      // The field is missing. Add it, unless the user deleted it.
      if (!baseline.wasGenerated(field) || requested.has(field) || name === CORE)
        setField(json, field, value, target);
    } else if (name && validRange(value) && !(name === CORE && isUnchanged)) {
      // A dependency keeps its range, unless that allows a version below our minimum.
      const range = raiseRange(JSON.parse(String(current)), value);
      if (range) raised.push(`${name} to ${range}`);
      if (range || isUnchanged) setField(json, field, range ?? JSON.parse(String(current)), target);
    } else if (isUnchanged || (name === CORE && force)) {
      setField(json, field, value, target);
    } else if (name === CORE) {
      blocker = `you have changed where ${CORE} comes from`;
    }
  }
  if (JSON.stringify(json) !== original) {
    files.set(
      "package.json",
      toJson(json, /^[ \t]+(?=")/m.exec(readText(files, "package.json"))?.[0]),
    );
  }
  return { raised, blocker };
}

/** The range to use if `theirs` allows a version below our minimum. An exact pin stays exact. */
function raiseRange(theirs: string, ours: string): string | undefined {
  const [low, minimum] = [validRange(theirs) && minVersion(theirs), minVersion(ours)];
  if (!low || !minimum || !lt(low, minimum)) return undefined;
  return valid(theirs) ? minimum.version : ours;
}

/** Whether the project's code or scripts may still use a package. */
function isMentioned(dependency: string, files: Files, { scripts = {} }: PackageJson): boolean {
  const name = dependency.replace(/^@types\//, "");
  const code = [...files].filter(
    ([path]) => /\.([mc]?[jt]sx?|css)$/.test(path) && !isRuntime(path),
  );
  return (
    code.some(([, content]) => content.includes(`"${name}`) || content.includes(`'${name}`)) ||
    Object.values(scripts).some((command) => command?.includes(name))
  );
}

function setField(json: PackageJson, field: string, value: unknown, target: PackageJson): void {
  if (field.startsWith(SCRIPT)) {
    json.scripts = { ...json.scripts, [field.slice(SCRIPT.length)]: value as string };
  } else if (field.startsWith(DEPENDENCY)) {
    setDependency(json, field.slice(DEPENDENCY.length), value as string, target);
  } else {
    json[field.slice(FIELD.length)] = value;
  }
}

/** A package that the server needs at run time moves to `dependencies`, and never moves back. */
function setDependency(json: PackageJson, name: string, range: string, target: PackageJson): void {
  const isProduction = target.dependencies?.[name] ?? json.dependencies?.[name];
  const section = isProduction ? "dependencies" : "devDependencies";
  const isNew = json[section]?.[name] === undefined;
  if (isProduction) delete json.devDependencies?.[name];
  const versions = { ...json[section], [name]: range };
  json[section] = isNew ? sortByName(versions) : versions;
}
