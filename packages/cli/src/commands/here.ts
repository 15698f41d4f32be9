import { rmdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { confirm } from "@clack/prompts";
import type { Flags } from "../arguments.ts";
import type { Files } from "../files.ts";
import { UPDATE_WORKFLOW } from "../generate/index.ts";
import { EXAMPLES, withServerName } from "../generate/project.ts";
import { isOwnCopy, type Template } from "../template.ts";
import { type Baseline, readBaseline } from "../update/baseline.ts";
import { prepareUpdate } from "../update/prepare.ts";
import { describeBlockers, printOutcome } from "../update/report.ts";
import {
  applyChanges,
  detectPackageManager,
  printChanges,
  readProject,
  UNDO,
} from "../working-tree.ts";
import { NO_WEEKLY_CHECK, projectOptions } from "./create.ts";

const INDEX = "server/index.ts";

/** Turns a clone into a project. It is an update whose target is a project instead of the template. */
export async function here(template: Template, flags: Flags): Promise<void> {
  const project = readProject();
  if (!project.has("scripts/init/init.mjs"))
    throw new Error("--here must be run in a clone of the template.");
  const baseline = readBaseline(project, template);
  const { name, with: had, source } = baseline.options;
  const recipes = had.filter((one) => project.has(`server/${one}/index.ts`));
  const options = {
    ...projectOptions(
      { ...flags, added: [...flags.added, ...recipes] },
      name === "next-mcp-starter" ? basename(process.cwd()) : name,
    ),
    // A clone's remote may be the user's own repository, so it is no source of updates.
    source: (isOwnCopy(template) ? undefined : template.source) ?? source,
  };
  const keepsExamples = flags.blank && mayNeedExamples(project, baseline);
  options.examples ||= keepsExamples;

  const replaceIndex = baseline.isUnchanged(INDEX, project.get(INDEX) ?? Buffer.alloc(0));
  const result = prepareUpdate({
    template,
    project,
    baseline,
    options,
    added: flags.added,
    replaceIndex,
  });
  if (result.blockers.size > 0) {
    throw new Error(
      `--here cannot keep these files working. Undo or move your changes first:\n  ${describeBlockers(result).join("\n  ")}`,
    );
  }
  if (result.files.has(INDEX))
    result.files.set(INDEX, withServerName(result.files.get(INDEX), options.name));

  printChanges(project, result.files);
  printOutcome(result, project, baseline);
  if (keepsExamples) console.log("You have edited server/, so the example tools stay.\n");
  if (!result.files.has(UPDATE_WORKFLOW)) console.log(NO_WEEKLY_CHECK);
  if (flags.dryRun) return;
  if (process.stdin.isTTY && (await confirm({ message: "Go on?", initialValue: false })) !== true) {
    throw new Error("Nothing was changed.");
  }
  applyChanges(project, result.files);
  removeBuildOutput();
  const manager = detectPackageManager();
  console.log(`Done. Run ${manager} install, look at git status, and commit.\n${UNDO}`);
}

/** Once the list or an example has been edited, there is no telling which examples are still needed. */
function mayNeedExamples(project: Files, baseline: Baseline): boolean {
  return [...project].some(
    ([path, content]) =>
      (path === INDEX || EXAMPLES.test(path)) && !baseline.isUnchanged(path, content),
  );
}

/** The project's .gitignore no longer covers what the workspace's packages built. */
function removeBuildOutput(): void {
  const built = [
    "core/dist",
    "core/docs",
    "core/CHANGELOG.md",
    "core/LICENSE",
    "core/node_modules",
    "cli/dist",
    "cli/LICENSE",
    "cli/node_modules",
  ];
  for (const path of built) rmSync(`packages/${path}`, { recursive: true, force: true });
  for (const folder of ["packages/core", "packages/cli", "packages"]) {
    try {
      rmdirSync(folder);
    } catch {
      // It is already gone, or it holds files of the user's.
    }
  }
}
