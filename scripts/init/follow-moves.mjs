import { posix } from "node:path";
import { edit, importsOf, resolveImport } from "./files.mjs";

/** @typedef {import("./files.mjs").Files} Files */

/**
 * Points the owner's imports at the files that we moved, and names each that leads nowhere.
 * @type {(files: Files, project: Files, renames: Map<string, string>) => string[]}
 */
export function followMoves(files, project, renames) {
  const notes = [];
  const formerly = new Map([...renames].map(([from, to]) => [to, from]));
  for (const path of files.keys()) {
    for (const name of new Set(importsOf(files, path))) {
      const was =
        !resolveImport(files, path, name) &&
        resolveImport(project, formerly.get(path) ?? path, name);
      if (!was) continue;
      const to = files.has(was) ? was : renames.get(was);
      const from = name.startsWith("@/")
        ? `@/${to}`
        : `./${posix.relative(posix.dirname(path), to ?? "")}`;
      const next = to && from.replace(/^\.\/(?=\.\.)|(\/index)?\.tsx?$/g, "");
      if (next)
        edit(files, path, (text) =>
          text.replaceAll(`"${name}"`, `"${next}"`).replaceAll(`'${name}'`, `'${next}'`),
        );
      notes.push(
        `${path} imported ${was}, ${next ? `and now imports ${next}.` : "which is gone."}`,
      );
    }
  }
  return notes;
}
