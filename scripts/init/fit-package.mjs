import { packagesOf, readJson, toJson } from "./files.mjs";

/** @typedef {Record<string, string>} Versions */

/** Needed, though no file imports them. */
const TOOLS = /^(@biomejs\/biome|@tailwindcss\/postcss|tailwindcss|tsx|typescript|@types\/node)$/;

/**
 * Leaves in package.json and the lock only the scripts and packages that the files use.
 * @param {import("./files.mjs").Files} files
 * @param {string} name
 * @param {string[]} extra Packages that the server needs, and does not import.
 */
export function fitPackage(files, name, extra) {
  const { bin, files: packed, description, ...manifest } = readJson(files, "package.json");
  const used = packagesOf(files);
  // A recipe's packages are for development only while the recipe is outside server/.
  const run = new Set([...packagesOf(files, /^server\/(?!.*\.(test|view)\.)/), ...extra]);
  /** @type {Record<"dependencies" | "devDependencies", Versions>} */
  const { dependencies, devDependencies } = manifest;
  for (const [dependency, range] of Object.entries({ ...dependencies, ...devDependencies })) {
    const isUsed = used.has(dependency.replace("@types/", "")) || TOOLS.test(dependency);
    if (run.has(dependency) || !isUsed) {
      delete dependencies[dependency];
      delete devDependencies[dependency];
    }
    if (run.has(dependency)) dependencies[dependency] = range;
  }
  // The project's version is its own, and the record has the template's.
  Object.assign(manifest, { name, version: "1.0.0", dependencies: sorted(dependencies) });
  for (const [script, command] of Object.entries(manifest.scripts)) {
    const file = /\b(scripts|tests|bench)\/[\w./-]+\.(ts|mjs)\b/.exec(command)?.[0];
    if (file && !files.has(file)) delete manifest.scripts[script];
  }
  files.set("package.json", toJson(manifest));

  // A clone whose owner uses another package manager may have none.
  if (!files.has("package-lock.json")) return;
  const lock = readJson(files, "package-lock.json");
  const root = {
    ...lock.packages[""],
    name,
    version: manifest.version,
    bin: undefined,
    dependencies: manifest.dependencies,
    devDependencies,
  };
  const served = reachable(lock.packages, dependencies);
  const needed = reachable(lock.packages, { ...dependencies, ...devDependencies });
  const packages = Object.entries(lock.packages)
    .filter(([path]) => needed.has(path))
    .map(([path, entry]) => [
      path,
      { ...entry, devOptional: undefined, dev: !served.has(path) || undefined },
    ]);
  const fitted = {
    ...lock,
    name,
    version: manifest.version,
    packages: { "": root, ...Object.fromEntries(packages) },
  };
  files.set("package-lock.json", toJson(fitted));
}

/** @type {(versions: Versions) => Versions} */
export function sorted(versions) {
  return Object.fromEntries(Object.entries(versions).sort(([a], [b]) => a.localeCompare(b, "en")));
}

/**
 * The paths in a lock that these packages need, found as Node would find them.
 * @param {Record<string, Record<string, Versions | undefined>>} packages
 * @param {Versions} wanted
 * @returns {Set<string>}
 */
function reachable(packages, wanted) {
  const found = new Set(Object.keys(wanted).map((name) => `node_modules/${name}`));
  for (const path of found) {
    const {
      dependencies,
      optionalDependencies,
      peerDependencies,
      peerDependenciesMeta = {},
    } = packages[path] ?? {};
    const peers = Object.keys(peerDependencies ?? {}).filter(
      (name) => !Object(peerDependenciesMeta[name]).optional,
    );
    const steps = `/${path}`.split("/node_modules/");
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
      const places = steps.map((_, depth) =>
        [...steps.slice(0, depth + 1), name].join("/node_modules/").slice(1),
      );
      const nearest = places.findLast((place) => place in packages);
      if (nearest) found.add(nearest);
    }
  }
  return found;
}
