import { gt, valid } from "semver";
import { type Files, isSame, readText } from "../files.ts";
import { printList } from "../shell.ts";
import type { Template } from "../template.ts";
import type { Baseline } from "./baseline.ts";
import { groupOf } from "./categories.ts";
import type { Update } from "./prepare.ts";

/** Prints the changelog of each release after `since`, with the security notes first. */
export function printReleaseNotes({ files }: Template, since: string): void {
  const sections = readText(files, "CHANGELOG.md")
    .split(/^## /m)
    .flatMap((entry) => {
      const [release = "", ...lines] = entry.split("\n");
      if (!valid(release) || !gt(release, since)) return [];
      return lines
        .join("\n")
        .split(/^(?=### )/m)
        .map((section) => {
          const [, heading = "Notes", body = ""] = /^(?:### (.*))?([\s\S]*)/.exec(section) ?? [];
          return { heading, release, lines: body.split("\n").filter(Boolean) };
        });
    });
  sections.sort((a, b) => Number(b.heading === "Security") - Number(a.heading === "Security"));
  for (const { heading, release, lines } of sections) printList(`${heading}, in ${release}`, lines);
}

export function describeBlockers({ blockers }: Update): string[] {
  return [...blockers].map(([path, reason]) => `${path}: ${reason}.`);
}

/** Lists what the update does not take from this release, and what is left for the user to do. */
export function printOutcome(update: Update, project: Files, baseline: Baseline): void {
  const { kept, target, forced, raised, steps } = update;
  const missed = kept.filter((path) => {
    const ours = target.get(path);
    return ours && !isSame(ours, project.get(path)) && !baseline.wasOffered(path, ours);
  });
  const describe = (path: string): string =>
    path.endsWith(groupOf(path)) ? path : `${path} (part of ${groupOf(path)})`;
  printList(
    "You edited or deleted these files or others in their group, so our changes to them are left out",
    missed.map(describe),
  );
  printList("--force replaces or removes these edited files, whose old text is in git", [
    ...forced,
  ]);
  printList("Minimum versions raised", raised);
  printList("Left for you to do", steps);
}
