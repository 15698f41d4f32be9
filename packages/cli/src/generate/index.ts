// Decides which files the template gives a project. Every command starts from this.
import { type Files, readText, replaceIn } from "../files.ts";
import type { Options } from "../manifest.ts";
import { shellWord } from "../shell.ts";
import type { Template } from "../template.ts";
import { generateApp, placeInApp } from "./app.ts";
import { generateProject } from "./project.ts";
import { addRecipes } from "./recipes.ts";

export const UPDATE_WORKFLOW = ".github/workflows/update.yml";

/** GitHub runs only the workflows at a repository's root, so `isNested` leaves the weekly check out. */
export function generate(template: Template, options: Options, isNested = false): Files {
  const { app, kind, source } = options;
  const files = app
    ? generateApp(template, options, app)
    : kind === "clone"
      ? addRecipes(new Map(template.files), template, options.with)
      : generateProject(template, options);
  if (template.tarball && kind !== "clone") {
    files.set(template.tarball.path, template.tarball.content);
    files.set(
      "vendor/.gitignore",
      Buffer.from("# Every install needs this tarball, so commit it.\n!*.tgz\n"),
    );
  }
  if (!source) return files;

  const withSource = (text: string): Buffer =>
    Buffer.from(text.replaceAll("-p TEMPLATE", () => `-p ${shellWord(source)}`));
  if (kind !== "clone") {
    const readme = app ? placeInApp(app, "server/README.md") : "README.md";
    replaceIn(files, readme, /^Replace `TEMPLATE` .*\n\n/m, "");
    files.set(readme, withSource(readText(files, readme)));
  }
  const isRemote = /^(git\+|(git|github|gitlab|bitbucket):|create-next-mcp-starter@)/.test(source);
  if (!app && isRemote && !isNested) {
    files.set(
      UPDATE_WORKFLOW,
      withSource(readText(template.files, "packages/cli/templates/update.yml")),
    );
  }
  return files;
}
