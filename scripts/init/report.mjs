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
