// Decides what the template gives a project. Every command starts from this one plan.
// A later release runs this file again, to learn what this one gave: keep `plan`'s arguments.
import { shellWord } from "../../lib/mcp/clients/shell-word.mjs";
import { edit, keepImported, moved, replace } from "./files.mjs";
import { fitPackage } from "./fit-package.mjs";
import { withoutDeadLinks } from "./links.mjs";
import { placeIn, planApp } from "./plan-app.mjs";
import { addRecipes, readRecipe } from "./recipes.mjs";

/** @typedef {import("./files.mjs").Files} Files */

const TEMPLATE_ONLY =
  /^(bench|core|recipes|\.ci|scripts\/init)\/|^tests\/(?!contract\.test|support\/call)|^app\/.*\.test\.ts$|\.e2e\.test\.ts$|^docs\/(apps|performance|template)\.md$|^docs\/.*\.png$|^CHANGELOG\.md$/;
const EXAMPLES = /^server\/(?!index\.ts|tools\/echo\.ts)|^docs\/examples\.md$/;

/** What `--blank` leaves out besides the examples, and `--with` puts back. */
export const EXTRAS = {
  api: /^app\/api\/|^docs\/api\.md$/,
  connect: /^scripts\/connect\b|^docs\/connect\.md$/,
};

/** @type {(template: Files, options: import("./types").Options) => Files} */
export function plan(template, options) {
  const packages = options.with.flatMap((name) => readRecipe(template, name).packages ?? []);
  const files = options.app
    ? planApp(template, options, options.app)
    : options.kind === "clone"
      ? planClone(template, options)
      : planProject(template, options, packages);
  const readme = options.app ? placeIn(options.app, "server/README.md") : "README.md";
  const { source } = options;
  if (source && options.kind !== "clone") {
    edit(files, readme, (text) =>
      text
        .replace("-p TEMPLATE", () => `-p ${shellWord(source)}`)
        .replace(/^`TEMPLATE` is .*\n\n/m, ""),
    );
  }
  return files;
}

/** @type {(template: Files, options: import("./types").Options) => Files} */
function planClone(template, options) {
  const files = new Map(template);
  addRecipes(files, template, options.with);
  return files;
}

/** @type {(template: Files, options: import("./types").Options, packages: string[]) => Files} */
function planProject(template, { name, examples, with: added }, packages) {
  const dropped = [
    TEMPLATE_ONLY,
    ...(examples ? [] : [EXAMPLES]),
    ...Object.entries(EXTRAS).flatMap(([extra, paths]) => (added.includes(extra) ? [] : paths)),
  ];
  const files = new Map([
    ...[...template].filter(([path]) => !dropped.some((paths) => paths.test(path))),
    ...moved(template, "scripts/init/overlay/project/", ""),
    ...(examples ? [] : moved(template, "scripts/init/overlay/blank/", "")),
  ]);
  if (!examples)
    edit(files, ".env.example", (text) => text.replace(/^#.*\nMCP_DIAGNOSTICS=\n\n/m, ""));
  addRecipes(files, template, added);
  keepImported(files, template);

  edit(files, "server/index.ts", (text) => withName(text, name));
  edit(files, "README.md", (text) => text.replace(/^# .*/, () => `# ${name}`));
  edit(files, ".gitignore", (text) => text.replace(/^(scripts\/init.*|\.scratch)\n/gm, ""));
  replace(files, "tsconfig.json", /^ +"core\/.*\n/m, "");
  edit(files, "tsconfig.json", (text) => text.replace(/"exclude": \[[^\]]*\]/, EXCLUDE));
  for (const path of files.keys()) {
    if (path.endsWith(".md"))
      edit(files, path, (text) =>
        withoutDeadLinks(text.replace(/<!-- \/?project -->\n?/g, ""), path, files),
      );
  }
  fitPackage(files, name, packages);
  return files;
}

const EXCLUDE = '"exclude": ["node_modules", "tests", "bench", "vitest.config.ts", "**/*.test.ts"]';

/** @type {(list: string, name: string) => string} */
export function withName(list, name) {
  return list.replace(
    /name: "next-mcp-starter",(\s+title: "Next MCP Starter",)?/,
    `name: "${name}",`,
  );
}
