// package.json is compared field by field, so that the user's edit to one field keeps only that one.
import type { Files } from "./files.ts";

export type Versions = Record<string, string>;

export interface PackageJson {
  scripts?: Versions;
  dependencies?: Versions;
  devDependencies?: Versions;
  [field: string]: unknown;
}

export const FIELD = "package.json#";
export const SCRIPT = `${FIELD}script:`;
export const DEPENDENCY = `${FIELD}dependency:`;

/** Each script, dependency and other field as a file of its own, such as `package.json#script:dev`. */
export function splitPackageJson(json: PackageJson): Files {
  const { scripts = {}, dependencies, devDependencies, ...others } = json;
  const sections = {
    [FIELD]: others,
    [SCRIPT]: scripts,
    [DEPENDENCY]: { ...devDependencies, ...dependencies },
  };
  return new Map(
    Object.entries(sections).flatMap(([prefix, values]) =>
      Object.entries(values).map(
        ([name, value]) => [prefix + name, Buffer.from(JSON.stringify(value))] as const,
      ),
    ),
  );
}

export function dependenciesOf({ dependencies, devDependencies }: PackageJson): Versions {
  return { ...devDependencies, ...dependencies };
}

export function sortByName(versions: Versions): Versions {
  return Object.fromEntries(Object.entries(versions).sort(([a], [b]) => a.localeCompare(b, "en")));
}
