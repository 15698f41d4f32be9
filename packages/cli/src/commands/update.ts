import { gt } from "semver";
import { explainUnsupported, findOldVersions } from "../app/inspect.ts";
import { stepsForExtras, stepsForTarball } from "../app/steps.ts";
import type { Flags } from "../arguments.ts";
import type { Files } from "../files.ts";
import { printList } from "../shell.ts";
import { isOwnCopy, type Template } from "../template.ts";
import { type Baseline, readBaseline } from "../update/baseline.ts";
import { prepareUpdate, type Update } from "../update/prepare.ts";
import { describeBlockers, printOutcome, printReleaseNotes } from "../update/report.ts";
import {
  applyChanges,
  changedPaths,
  detectPackageManager,
  printChanges,
  readProject,
  UNDO,
} from "../working-tree.ts";

const NEEDS_ATTENTION = 3;

/** Brings the project in the current folder up to this release. Returns the exit code. */
export function update(template: Template, flags: Flags): number {
  const isProjectsOwnCli = isOwnCopy(template);
  if (isProjectsOwnCli && (flags.check || flags.added.length === 0)) {
    throw new Error(
      "This is the project's own copy of the CLI, so it cannot know of a newer release. Run the template's instead:\n  npx -y -p git+URL_OF_THE_TEMPLATE next-mcp-starter --update",
    );
  }
  const project = readProject({ allowUncommitted: flags.check });
  const baseline = readBaseline(project, template);
  if (flags.check) return checkForRelease(template, baseline);

  const result = prepareWithSteps(template, project, baseline, flags);
  if (result.blockers.size > 0) return reportBlockers(result, flags);
  if (changedPaths(project, result.files).length === 0) {
    console.log(isProjectsOwnCli ? "There is nothing to add." : upToDate(template));
    return 0;
  }
  printChanges(project, result.files);
  printReleaseNotes(template, baseline.release);
  printOutcome(result, project, baseline);
  if (flags.dryRun) console.log("This was a dry run, so nothing was written.");
  else write(template, project, baseline, result);
  return 0;
}

function checkForRelease(template: Template, { release }: Baseline): number {
  if (!gt(template.version, release)) {
    console.log(
      `There is no newer release. This project and ${describeSource(template)} are both on ${release}.`,
    );
    return 0;
  }
  printReleaseNotes(template, release);
  console.log(
    `Release ${template.version} is available, and this project is on ${release}. Run this again without --check.`,
  );
  return NEEDS_ATTENTION;
}

function prepareWithSteps(
  template: Template,
  project: Files,
  baseline: Baseline,
  { added, force }: Flags,
): Update {
  const { app, source, with: installed } = baseline.options;
  const [obstacle] = app
    ? [
        ...findOldVersions(project),
        ...added.flatMap((name) => explainUnsupported(project, name) ?? []),
      ]
    : [];
  if (obstacle) throw new Error(obstacle);
  const options = {
    ...baseline.options,
    with: [...new Set([...installed, ...added])].sort(),
    // A clone's remote may be the user's own repository, so it is no source of updates.
    source: (isOwnCopy(template) ? undefined : template.source) ?? source,
  };
  const result = prepareUpdate({ template, project, baseline, options, added, force });
  if (app) result.steps.push(...stepsForExtras(project, added, detectPackageManager()));
  if (options.kind !== "clone") result.steps.push(...stepsForTarball(project, template));
  return result;
}

function reportBlockers(result: Update, { force }: Flags): number {
  printList(
    "Nothing was written. Keeping these files would leave the project broken or without a fix",
    describeBlockers(result),
  );
  console.log(
    "Keep your changes in files of your own, and import only the package's public entries.",
  );
  console.log(
    force
      ? "--force replaces only files that we generated, so fix these by hand and run the update again."
      : "With --force, the update replaces the generated files in this list. Git keeps their old text.",
  );
  return NEEDS_ATTENTION;
}

function write(
  template: Template,
  project: Files,
  { release, options }: Baseline,
  { files }: Update,
): void {
  applyChanges(project, files);
  const manager = detectPackageManager();
  const checks = options.app ? ["build"] : ["lint", "typecheck", "test", "build"];
  const done =
    release === template.version
      ? `Done. The project is still on ${release}`
      : `Updated from ${release} to ${template.version}`;
  console.log(`${done}, and nothing is committed.
To check it: ${manager} install && ${checks.map((name) => `${manager} run ${name}`).join(" && ")}
${UNDO}`);
}

function upToDate(template: Template): string {
  return `This project is up to date with release ${template.version} from ${describeSource(template)}. Files that you edited stay as they are.`;
}

function describeSource({ source, folder }: Template): string {
  return source ?? folder;
}
