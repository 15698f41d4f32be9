// Cuts a project's package-lock.json from the template's, so that `npm ci` installs tested versions.
import { hash } from "node:crypto";
import { readJson, toJson } from "../files.ts";
import { dependenciesOf, type PackageJson, type Versions } from "../package-json.ts";
import { CORE, type Template } from "../template.ts";

interface Entry {
  dependencies?: Versions;
  optionalDependencies?: Versions;
  peerDependencies?: Versions;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  optional?: boolean;
}

export function createLockfile(packageJson: PackageJson, { files, tarball }: Template): Buffer {
  const { name, version, dependencies = {}, devDependencies, engines } = packageJson;
  const lock = readJson(files, "package-lock.json");
  const all: Record<string, Entry> = lock.packages;
  all[`node_modules/${CORE}`] = {
    ...all["packages/core"],
    ...{ name: undefined, version: readJson(files, "packages/core/package.json").version },
    ...(tarball && {
      resolved: `file:${tarball.path}`,
      integrity: `sha512-${hash("sha512", tarball.content, "base64")}`,
    }),
  };
  const production = findInstalled(all, dependencies);
  const installed = findInstalled(all, dependenciesOf(packageJson));
  const entries = Object.entries(all)
    .filter(([path]) => installed.has(path))
    .map(([path, entry]) => [
      path,
      { ...entry, devOptional: undefined, dev: !production.has(path) || undefined },
    ]);
  const root = { name, version, dependencies, devDependencies, engines };
  return toJson({ ...lock, name, version, packages: { "": root, ...Object.fromEntries(entries) } });
}

/** The lockfile paths that these packages need, resolved as Node resolves them. */
function findInstalled(all: Record<string, Entry>, wanted: Versions): Set<string> {
  const found = new Set(Object.keys(wanted).map((name) => `node_modules/${name}`));
  for (const path of found) {
    const {
      dependencies,
      optionalDependencies,
      peerDependencies = {},
      peerDependenciesMeta,
    } = all[path] ?? {};
    const peers = Object.keys(peerDependencies).filter(
      (name) => !peerDependenciesMeta?.[name]?.optional,
    );
    const parents = `/${path}`.split("/node_modules/");
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
      const nearest = parents
        .map((_, depth) => [...parents.slice(0, depth + 1), name].join("/node_modules/").slice(1))
        .findLast((candidate) => candidate in all);
      if (nearest) found.add(nearest);
    }
  }
  return found;
}
