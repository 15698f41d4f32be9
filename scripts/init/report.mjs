import { isSame } from "./files.mjs";
import { RECORD } from "./record.mjs";
import { compareVersions } from "./template.mjs";

/** @typedef {import("./files.mjs").Files} Files */

/** @type {(title: string, lines: string[]) => void} */
export function say(title, lines) {
  if (lines.length > 0) console.log(`${title}:\n  ${lines.join("\n  ")}\n`);
}

/**
 * Prints the paths that differ, and gives them in the order to write them: the record last.
 * @type {(before: Files, after: Files) => string[]}
 */
export function sayChanges(before, after) {
  const paths = [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => !isSame(before.get(path), after.get(path)))
    .sort();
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
  return paths.sort((a, b) => Number(a === RECORD) - Number(b === RECORD));
}

const OUTCOMES = {
  merged: "Your edits are merged",
  unformatted:
    "These differed from ours only in spaces, quotes and punctuation. Run your formatter again",
  replaced:
    "These differed from what we can tell you were given, and are now ours. git diff shows what is gone",
  deleted: "You deleted these, so our changes to them are left out",
  kept: "These stay as you have them, so our changes to them are left out",
};

/** @type {(outcomes: Map<string, import("./types").Outcome>) => void} */
export function sayOutcomes(outcomes) {
  for (const [outcome, title] of Object.entries(OUTCOMES)) say(title, pathsWith(outcomes, outcome));
}

/** @type {(outcomes: Map<string, string>, wanted: string) => string[]} */
export function pathsWith(outcomes, wanted) {
  return [...outcomes].flatMap(([path, outcome]) => (outcome === wanted ? path : []));
}

/**
 * The changelog's entries since a release, security first. Between two releases, the latest's.
 * @type {(template: Files, since: string) => void}
 */
export function sayNews(template, since) {
  const [, ...releases] = String(template.get("CHANGELOG.md")).split(/^## /m);
  const newer = releases.filter((text) => compareVersions(text.split(/\s/)[0] ?? "", since) > 0);
  const parts = (newer.length > 0 ? newer : releases.slice(0, 1)).flatMap((text) => {
    const [release = "", ...body] = text.split("\n");
    return body
      .join("\n")
      .split(/^(?=### )/m)
      .map((part) => {
        const [, kind = "Notes", entries = ""] = /^(?:### (.*))?([\s\S]*)/.exec(part) ?? [];
        return {
          title: `${kind}, in ${release}`,
          lines: entries.split("\n").filter(Boolean),
          isSecurity: kind === "Security",
        };
      });
  });
  parts.sort((a, b) => Number(b.isSecurity) - Number(a.isSecurity));
  for (const { title, lines } of parts) say(title, lines);
}
