// Decides what the template gives a project. Every command starts from this one plan.
import { shellWord } from "../../lib/mcp/clients/shell-word.mjs";
import { edit, keepImported, moved, replace } from "./files.mjs";
import { fitPackage } from "./fit-package.mjs";
import { withoutDeadLinks } from "./links.mjs";
import { placeIn, planApp } from "./plan-app.mjs";
import { addRecipes, readRecipe } from "./recipes.mjs";

/** @typedef {import("./files.mjs").Files} Files */

const TEMPLATE_ONLY =
  /^(bench|core|recipes|\.ci|scripts\/init)\/|^tests\/(?!contract\.test|support\/call)|^app\/.*\.test\.ts$|\.e2e\.test\.ts$|^docs\/(apps|performance|template)\.md$|^docs\/.*\.png$|^CHANGELOG\.md$/;
export const EXAMPLES =
  /^server\/(time\/|tools\/(time\/|world-clock\/|get-s(erver|low)-time\.|examples\.)|prompts\/plan-meeting\.|resources\/(time-|zone-list))|^docs\/examples\.md$/;

const WORKFLOW = ".github/workflows/update.yml";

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
  if (!source) return files;
  const command = `-p ${shellWord(source)}`;
  if (options.kind !== "clone") {
    replace(files, readme, /-p TEMPLATE/g, command);
    replace(files, readme, /^`TEMPLATE` is .*\n\n/m, "");
  }
  if (!options.app && /^(git\+|(git|github|gitlab|bitbucket):)/.test(source)) {
    files.set(WORKFLOW, template.get("scripts/init/overlay/update.yml") ?? Buffer.alloc(0));
    replace(files, WORKFLOW, "-p TEMPLATE", command);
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
  if (!examples) replace(files, ".env.example", /^(#.*\n)*MCP_DIAGNOSTICS=\n\n/m, "");
  addRecipes(files, template, added);
  keepImported(files, template);

  replace(
    files,
    "server/index.ts",
    /name: "[\w-]+",(\s+title: "Next MCP Starter",)?/,
    `name: "${name}",`,
  );
  replace(files, "README.md", /^# .*/, `# ${name}`);
  replace(files, ".gitignore", /^(scripts\/init.*|\.scratch)\n/gm, "");
  replace(files, "tsconfig.json", /^ +"(core|scripts\/init)\/.*\n/gm, "");
  for (const path of files.keys()) {
    if (path.endsWith(".md"))
      edit(files, path, (text) =>
        withoutDeadLinks(text.replace(/<!-- \/?project -->\n?/g, ""), path, files),
      );
  }
  fitPackage(files, name, packages);
  return files;
}
