// Checks a project as it will be. Nothing here is remembered, so a fault is named until it is mended.
import { existsSync } from "node:fs";
import { CORE } from "./core-package.mjs";
import { importsOf, packagesIn, packagesOf, readJson, resolveImport, targetsOf } from "./files.mjs";
import { hasMarkers } from "./merge.mjs";
import { compareVersions } from "./template.mjs";

/** @typedef {import("./files.mjs").Files} Files */

/**
 * `target` is what we give, with each file where this project has it.
 * @type {(files: Files, target: Files, project: Files, isApp: boolean) => string[]}
 */
export function verify(files, target, project, isApp) {
  const ours = [...target.keys()].filter((path) => files.has(path));
  return [
    ...ours
      .filter((path) => hasMarkers(files.get(path) ?? Buffer.alloc(0)))
      .map((path) => `${path} has conflict markers. Choose at each one.`),
    ...ours.flatMap((path) => twinsOf(path, files, target)),
    ...brokenImports(files, target, project),
    ...oldPackages(files, target, isApp),
  ];
}

/**
 * An import of `utils` gets utils.ts and never utils/index.ts, whichever of them is whose.
 * @type {(path: string, files: Files, target: Files) => string[]}
 */
function twinsOf(path, files, target) {
  const [, stem] = /^(.*?)(\/index)?\.tsx?$/.exec(path) ?? [];
  return [".ts", ".tsx", ".js", "/index.ts", "/index.tsx", "/index.js"]
    .map((ending) => stem + ending)
    .filter((twin) => stem && files.has(twin) && !target.has(twin))
    .map((twin) => `${twin} and our ${path} are imported by the same name. Rename yours.`);
}

/** @type {(files: Files, target: Files, project: Files) => Generator<string>} */
function* brokenImports(files, target, project) {
  const whole = new Map([...target, ...files]);
  for (const path of files.keys()) {
    for (const name of new Set(importsOf(files, path))) {
      const places = targetsOf(files, path, name);
      if (places.length === 0 || resolveImport(files, path, name)) continue;
      const isNewlyBroken = resolveImport(project, path, name);
      // Any other is the owner's business, or a sample of code inside a text of ours.
      const isOurs = target.has(path) ? resolveImport(whole, path, name) : places.some(isPlumbing);
      const isIgnoredByGit = places.some((place) => existsSync(place) && !isNewlyBroken);
      if (isNewlyBroken || (isOurs && !isIgnoredByGit))
        yield `${path} imports ${name}, which is not there.`;
    }
  }
}

/** @type {(path: string) => boolean} */
function isPlumbing(path) {
  return /^(src\/)?lib\/mcp\b/.test(path);
}

/** @type {(files: Files, target: Files, isApp: boolean) => Generator<string>} */
function* oldPackages(files, target, isApp) {
  const theirs = packagesIn(files);
  const imported = packagesOf(files);
  const wanted = isApp ? readJson(target, "package.json").dependencies : packagesIn(target);
  for (const [name, range] of Object.entries(wanted)) {
    const [have, least] = [theirs[name], range].map(
      (one) => /^[\^~>= ]*(\d[\d.]*)/.exec(one ?? "")?.[1],
    );
    const isOld =
      have && least
        ? compareVersions(have, least) < 0
        : name === CORE && !theirs[name]?.endsWith(range.replace("file:./", ""));
    if (isOld || (!theirs[name] && imported.has(name))) {
      yield `package.json has ${name} ${theirs[name] ?? "nowhere"}, and this release needs ${range}.`;
    }
  }
}
