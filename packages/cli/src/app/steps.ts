// The steps that are left for the user of an existing app. Each is printed only where it may apply.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Files } from "../files.ts";
import type { App } from "../manifest.ts";
import { shellWord, tryGit } from "../shell.ts";
import { CORE, type Template } from "../template.ts";
import { foldersUpToRoot } from "../working-tree.ts";
import { findNextConfig, readCode } from "./inspect.ts";
import { middlewareSteps } from "./middleware.ts";

const EXEC = { npm: "npx --no --", pnpm: "pnpm exec", yarn: "yarn run", bun: "bun run" };
const FORMATTERS = {
  prettier: "prettier --write --ignore-unknown",
  "@biomejs/biome": "biome check --write --no-errors-on-unmatched",
  oxfmt: "oxfmt",
};

type Manager = keyof typeof EXEC;

export function* stepsForApp(
  project: Files,
  app: App,
  written: string[],
  manager: Manager,
): Generator<string> {
  yield* middlewareSteps(project, app);
  yield* stepsForNextConfig(project, app);
  if (hasPackage("eslint") && !readCode(project, "tsconfig.json").includes(".well-known")) {
    yield `If ESLint uses type information, it cannot parse a route in a dot folder. Add this to "include" in tsconfig.json:\n      "${app.root}app/.well-known/**/*.ts"`;
  }
  // A formatter would read brackets as a pattern, so such a path ends at the folder above them.
  const paths = written
    .filter((path) => !path.startsWith("vendor/") && !path.includes("/library/"))
    .map((path) => shellWord(path.replace(/\/\[.*/, "")));
  for (const [name, command] of Object.entries(FORMATTERS)) {
    if (hasPackage(name))
      yield `Format the new files:\n      ${EXEC[manager]} ${command} ${paths.join(" ")}`;
  }
  const [reader] =
    [...project].find(
      ([path, content]) => !path.endsWith(".md") && content.includes("MCP_API_KEY"),
    ) ?? [];
  if (reader) {
    yield `${reader} uses MCP_API_KEY, which this server reads too. Anyone with that key can call every tool, and a key under 16 characters disables the endpoint. If you do not want that, rename your variable.`;
  }
}

function* stepsForNextConfig(project: Files, { path }: App): Generator<string> {
  const file = findNextConfig(project);
  const config = readCode(project, file);
  if (/\btrailingSlash\s*:\s*true/.test(config) && !config.includes("skipTrailingSlashRedirect")) {
    yield `trailingSlash would redirect ${path}, and clients do not follow redirects. Set skipTrailingSlashRedirect in ${file}.`;
  }
  if (/\boutput\b/.test(config) && /["'`]export["'`]/.test(config)) {
    yield `${file} can set output to "export". A static export cannot contain the MCP routes, so that build will fail unless you leave them out of it.`;
  }
  if (/\bbasePath\b(?!["']?\s*:\s*(""|''))/.test(config)) {
    yield `${file} can set a basePath. While one is set, the endpoint moves under it, and clients cannot find its OAuth metadata.`;
  }
}

export function* stepsForTarball(project: Files, { tarball }: Template): Generator<string> {
  if (!tarball || project.has(tarball.path)) return;
  if (tryGit(["check-ignore", "vendor/.gitignore"])) {
    yield `Git ignores vendor/, but every install needs the tarball there:\n      git add -f vendor/.gitignore ${tarball.path}`;
  }
  const dockerfiles = [...project]
    .filter(
      ([path, content]) =>
        /(docker|container)file[^/]*$/i.test(path) && !content.includes("vendor"),
    )
    .map(([path]) => path);
  if (dockerfiles.length > 0)
    yield `In ${dockerfiles.join(" and ")}, copy the tarball before the install:\n      COPY vendor ./vendor`;
}

export function* stepsForExtras(
  project: Files,
  added: string[],
  manager: Manager,
): Generator<string> {
  if (added.includes("views")) {
    const file = findNextConfig(project);
    const lines = readCode(project, file).includes("module.exports")
      ? [
          `const { withViews } = require("${CORE}/view/config");`,
          "module.exports = withViews(nextConfig);",
        ]
      : [
          `import { withViews } from "${CORE}/view/config";`,
          "export default withViews(nextConfig);",
        ];
    yield [`In ${file}, wrap the config that you export, so that views are built:`, ...lines].join(
      "\n      ",
    );
    if (manager === "pnpm")
      yield "If pnpm asks about esbuild's install script, either answer works: pnpm approve-builds";
  }
  if (added.includes("skills")) {
    yield 'A skill\'s sample code is data. Have your linter, formatter and tests skip its folder, and add this to "exclude" in tsconfig.json:\n      "**/skills/library"';
  }
  if (
    added.some((name) => ["notes", "jobs"].includes(name)) &&
    !tryGit(["check-ignore", ".data/notes"])
  ) {
    yield "Add .data to .gitignore. Without Redis, notes and jobs are stored there.";
  }
}

/** Whether the app, or the monorepo around it, lists a package. */
function hasPackage(name: string): boolean {
  return foldersUpToRoot()
    .map((folder) => join(folder, "package.json"))
    .some((path) => existsSync(path) && readFileSync(path, "utf8").includes(`"${name}":`));
}
