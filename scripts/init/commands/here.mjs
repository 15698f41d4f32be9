import { rmSync } from "node:fs";
import { basename } from "node:path";
import { createInterface } from "node:readline/promises";
import { edit, isSame, keepImported, moved, readJson } from "../files.mjs";
import { merge } from "../merge.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { withName } from "../plan.mjs";
import { packageManager, readProject } from "../project.mjs";
import { listRecipes } from "../recipes.mjs";
import { place, RECORD, toRecord } from "../record.mjs";
import { propose, say, UNDO } from "../report.mjs";
import { planOf, RELEASES } from "../template.mjs";
import { nameFrom, projectOptions } from "./create.mjs";

/**
 * Turns a clone into a project: a merge from the whole of its release to that release's plan.
 * @type {(template: import("../files.mjs").Files, flags: import("../types").Flags) => Promise<void>}
 */
export async function here(template, flags) {
  const project = readProject();
  if (!project.has("scripts/init/plan.mjs"))
    throw new Error("--here must be run in a clone of the template.");
  const { release, options: found } = place(project, template);
  const base = new Map([...release, ...moved(project, RELEASES, RELEASES)]);
  const changed = [...base.keys()].filter((path) => !isSame(base.get(path), project.get(path)));

  const { name } = readJson(project, "package.json");
  const options = projectOptions(
    flags,
    nameFrom(name === "next-mcp-starter" ? basename(process.cwd()) : name),
  );
  // Once server/ has been edited, there is no telling which examples it still needs.
  const isServerEdited = changed.some((path) => path.startsWith("server/"));
  options.examples ||= isServerEdited;
  options.source = found.source;
  const target = await planOf(release, options);
  // These two are the owner's own words, so they are not merged.
  const own = ["README.md", "server/index.ts"].filter((path) => changed.includes(path));
  for (const path of own) target.set(path, /** @type {Buffer} */ (base.get(path)));

  const { files, clashes, orphans } = merge(base, project, target);
  const obstacles = [...clashes, ...orphans.filter((path) => path.includes(".test."))];
  if (obstacles.length > 0) {
    throw new Error(
      `You have changed what --here replaces or removes: ${obstacles.join(", ")}. Undo or move that first.`,
    );
  }
  keepImported(files, project);
  mergeManifest(base, files, target);
  edit(files, "server/index.ts", (text) => withName(text, options.name));
  const steps = listRecipes(files, release, "server/index.ts", flags.added);
  files.set(RECORD, toRecord(release, options));

  const apply = propose(project, files);
  say("Yours, so kept with all that they import", [...orphans, ...own]);
  if (flags.blank && isServerEdited)
    console.log(
      "You have edited server/, so its examples stay. docs/examples.md says how to remove them.\n",
    );
  say("Left for you", steps);
  if (flags.dryRun) return;
  if (process.stdin.isTTY) {
    const prompt = createInterface(process.stdin, process.stdout);
    const answer = await prompt.question("Go on? [y/N] ").finally(() => prompt.close());
    if (!/^y/i.test(answer)) throw new Error("You said no.");
  }
  rmSync("scripts/init/packed.json", { force: true });
  apply?.();
  const manager = packageManager();
  console.log(
    `Done. Run ${manager} install && ${manager} run format, look at git status, and commit.\n${UNDO}`,
  );
}
