// Finds the files that the owner has moved, and follows those that we have.
import { posix } from "node:path";
import { importsOf, resolveImport } from "./files.mjs";
import { likeness, shapeOf } from "./marks.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {Map<string, import("./types").Gift>} Gifts
 */

const { basename, dirname } = posix;

/**
 * Gives the function from a path of ours to its place in this project.
 * @type {(gifts: Gifts, project: Files) => (path: string) => string}
 */
export function findPlaces(gifts, project) {
  const missing = [...gifts].filter(([path]) => !project.has(path));
  const others = missing.length > 0 ? [...project].filter(([path]) => !gifts.has(path)) : [];
  const shapes = others.map(([path, content]) => ({
    path,
    content,
    shape: shapeOf(path, content),
  }));
  const present = [...gifts.keys()].filter((path) => project.has(path));
  /** @type {Map<string, string>} */
  const moves = new Map();
  for (const [path, gift] of missing) {
    const namesakes = shapes.filter((one) => basename(one.path) === basename(path));
    const same = [...namesakes, ...shapes].find(({ shape }) => shape === gift.shape);
    const base = !same && namesakes.length > 0 ? gift.content() : undefined;
    const [alike] = namesakes
      .map((one) => ({ ...one, share: likeness(base, one.content) }))
      .filter(({ share }) => share > 0.6)
      .sort((a, b) => b.share - a.share);
    let [from, to] = [path, (same ?? alike)?.path ?? ""];
    // Its folders have moved too, as far up as their names agree and nothing of ours is left in them.
    while (to && from !== "." && !present.some((one) => one.startsWith(`${from}/`))) {
      if (!moves.has(from)) moves.set(from, to);
      [from, to] = [dirname(from), basename(from) === basename(to) ? dirname(to) : ""];
    }
  }
  /** @type {(path: string) => string} */
  const placeOf = (path) =>
    moves.get(path) ?? (path === "." ? path : posix.join(placeOf(dirname(path)), basename(path)));
  return placeOf;
}

/**
 * Each file that we no longer give, and the new one that is most like it. One is often rewritten in part.
 * @type {(gifts: Gifts, target: Files) => Map<string, string>}
 */
export function findRenames(gifts, target) {
  const fresh = [...target].filter(([path]) => !gifts.has(path));
  const pairs = [...gifts]
    .filter(([path]) => !target.has(path))
    .flatMap(([from, gift]) => {
      const base = gift.content();
      return fresh.map(([to, content]) => ({ from, to, share: likeness(base, content) }));
    })
    .filter(({ share }) => share >= 0.4)
    .sort((a, b) => b.share - a.share);
  const renames = new Map();
  for (const { from, to } of pairs) {
    if (!renames.has(from) && ![...renames.values()].includes(to)) renames.set(from, to);
  }
  return renames;
}

/**
 * Points the owner's imports at the files that we moved, and gives a line for each.
 * @type {(files: Files, project: Files, renames: Map<string, string>) => string[]}
 */
export function followRenames(files, project, renames) {
  const notes = [];
  const formerly = new Map([...renames].map(([from, to]) => [to, from]));
  for (const path of renames.size > 0 ? files.keys() : []) {
    for (const name of new Set(importsOf(files, path))) {
      if (resolveImport(files, path, name)) continue;
      const was = resolveImport(project, formerly.get(path) ?? path, name);
      const to = was && (files.has(was) ? was : renames.get(was));
      if (!to) continue;
      const aliased = `@/${to.replace(/^src\//, "")}`;
      const isAliased = !name.startsWith(".") && resolveImport(files, path, aliased) === to;
      const full = isAliased ? aliased : `./${posix.relative(dirname(path), to)}`;
      const next = full.replace(/^\.\/(?=\.\.)|(\/index)?\.tsx?$/g, "");
      // Byte for byte, whatever the file's encoding.
      const text = files.get(path)?.toString("latin1") ?? "";
      const changed = text
        .replaceAll(`"${name}"`, `"${next}"`)
        .replaceAll(`'${name}'`, `'${next}'`);
      files.set(path, Buffer.from(changed, "latin1"));
      notes.push(`${path} imported ${was}, and now imports ${next}.`);
    }
  }
  return notes;
}
