import { rmSync } from "node:fs";
import { basename } from "node:path";
import { createInterface } from "node:readline/promises";
import { edit, keepImported, readJson } from "../files.mjs";
import { findGiven } from "../given.mjs";
import { giftsOf } from "../marks.mjs";
import { isUntouched, merge } from "../merge.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { EXAMPLES, plan } from "../plan.mjs";
import { packageManager, readProject } from "../project.mjs";
import { listRecipes } from "../recipes.mjs";
import { RECORD, toRecord } from "../record.mjs";
import { pathsWith, say, sayChanges } from "../report.mjs";
import { templateFor } from "../template.mjs";
import { apply, refuseWhatGitLacks } from "../write.mjs";
import { nameFrom, projectOptions } from "./create.mjs";

const OUR_NAME = /name: "next-mcp-starter",(\s+title: "Next MCP Starter",)?/;

/**
 * Turns a clone into a project: a merge from the whole template to a project's part of it.
 * @type {(source: import("../files.mjs").Files, flags: import("../types").Flags) => Promise<void>}
 */
export async function here(source, flags) {
  const project = readProject(source, flags.dryRun);
  if (!project.has("scripts/init/plan.mjs"))
    throw new Error("--here must be run in a clone of the template.");
  const given = await findGiven(project, source);
  const template = templateFor(source, given, project);
  const changed = [...given.gifts].flatMap(([path, gift]) =>
    isUntouched(path, gift, project.get(path) ?? Buffer.from("none")) ? [] : path,
  );

  const { name } = readJson(project, "package.json");
  const options = projectOptions(
    {
      ...flags,
      added: [
        ...flags.added,
        ...given.options.with.filter((one) => project.has(`server/${one}/index.ts`)),
      ],
    },
    nameFrom(name === "next-mcp-starter" ? basename(process.cwd()) : name),
  );
  // Once server/ has been edited, there is no telling which examples it still needs.
  const isServerEdited =
    changed.some((path) => path.startsWith("server/")) ||
    [...template.keys()].some(
      (path) => /^server\/(?!index|tools\/echo\.)/.test(path) && !EXAMPLES.test(path),
    );
  options.examples ||= isServerEdited;
  options.source = given.options.source;
  options.isFromHistory = given.options.isFromHistory;
  const target = plan(template, options);
  // These two are the owner's own words, so they are not merged.
  const own = ["README.md", "server/index.ts"].filter((path) => changed.includes(path));

  // Nothing is renamed here, so a file that is only like another must not be taken for it.
  const { files, outcomes, bases } = merge(given, project, target, (path) => path, new Map());
  for (const path of own) {
    const theirs = project.get(path);
    if (theirs) files.set(path, theirs);
    outcomes.delete(path);
  }
  const orphans = pathsWith(outcomes, "orphaned");
  const obstacles = [
    ...pathsWith(outcomes, "clashed"),
    ...orphans.filter((path) => path.includes(".test.")),
  ];
  if (obstacles.length > 0) {
    throw new Error(
      `You have changed what --here replaces or removes: ${obstacles.join(", ")}. Undo or move that first.`,
    );
  }
  keepImported(files, project);
  mergeManifest(given.gifts.get("package.json")?.content(), files, target);
  edit(files, "server/index.ts", (text) => text.replace(OUR_NAME, `name: "${options.name}",`));
  const steps = listRecipes(files, template, "server/index.ts", flags.added);
  files.set(RECORD, toRecord(template, options, giftsOf(target), bases));

  const paths = sayChanges(project, files);
  refuseWhatGitLacks(paths);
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
  const undo = apply(files, paths);
  const manager = packageManager();
  console.log(
    `Done. Run ${manager} install && ${manager} run format, look at git status, and commit.\nTo undo it: ${undo}`,
  );
}
