import { isSame } from "./files.mjs";
import { changesBetween, write } from "./project.mjs";

/** @typedef {import("./files.mjs").Files} Files */

export const UNDO = "To undo all of it: git restore . && git clean -fd .";

/** @type {(title: string, lines: string[]) => void} */
export function say(title, lines) {
  if (lines.length > 0) console.log(`${title}:\n  ${lines.join("\n  ")}\n`);
}

/**
 * Lists what differs, and gives the function that makes it so. Until then nothing is written.
 * @type {(before: Files, after: Files) => (() => void) | undefined}
 */
export function propose(before, after) {
  const paths = changesBetween(before, after);
  const written = paths.filter((path) => after.has(path));
  say(
    "To remove",
    paths.filter((path) => !after.has(path)),
  );
  say(
    "To add",
    written.filter((path) => !before.has(path)),
  );
  say(
    "To change",
    written.filter((path) => before.has(path)),
  );
  return paths.length > 0 ? () => write(".", after, paths) : undefined;
}

/**
 * Says what became of each file that both the owner and the template changed.
 * @type {(base: Files, project: Files, target: Files, merged: import("./merge.mjs").Merge) => void}
 */
export function sayMerge(base, project, target, { files, renames, clashes, orphans }) {
  const both = [...base.keys()]
    .filter((path) => !/^package(-lock)?\.json$/.test(path))
    .filter((path) => [project, target].every((side) => !isSame(base.get(path), side.get(path))));
  const [merged, deleted] = /** @type {[string[], string[]]} */ ([[], []]);
  for (const path of both) {
    const now = renames.get(path) ?? path;
    if (clashes.includes(now) || orphans.includes(now)) continue;
    if (files.has(now)) merged.push(now === path ? path : `${path}, which is now ${now}`);
    else if (target.has(now)) deleted.push(path);
  }
  say("Your edits are merged", merged);
  say("You deleted these, so our changes to them are left out", deleted);
  say(
    "You edited these, and the template no longer uses them. Move your edits, then delete them",
    orphans,
  );
  say("These clash. Choose at each conflict marker; a file that is not text stays yours", clashes);
}
