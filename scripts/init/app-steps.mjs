// What is left for an app's owner to do. Each step is printed only where it may be needed.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { shellWord } from "../../lib/mcp/clients/shell-word.mjs";
import { CORE } from "./core-package.mjs";
import { tryGit } from "./git.mjs";
import { configOf, sourceOf } from "./inspect-app.mjs";
import { middlewareStep } from "./middleware.mjs";
import { foldersUp, packageManager } from "./project.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").App} App
 */

const RUN_INSTALLED = { npm: "npx --no --", pnpm: "pnpm exec", yarn: "yarn run", bun: "bun run" };
const FORMATTERS = {
  prettier: "prettier --write --ignore-unknown",
  "@biomejs/biome": "biome check --write --no-errors-on-unmatched",
};

/** @type {(project: Files, app: App, written: string[]) => Generator<string>} */
export function* stepsForApp(project, app, written) {
  const middleware = middlewareStep(project, app);
  if (middleware) yield middleware;
  const config = sourceOf(project, configOf(project));
  if (/\btrailingSlash\s*:\s*true/.test(config) && !config.includes("skipTrailingSlashRedirect")) {
    yield `trailingSlash would redirect ${app.path}, which clients do not follow. Set skipTrailingSlashRedirect in ${configOf(project)}.`;
  }
  if (hasTool("eslint") && !sourceOf(project, "tsconfig.json").includes(".well-known")) {
    yield `If ESLint uses types, it cannot parse a route in a dot folder until "include" in tsconfig.json has:\n      "${app.root}app/.well-known/**/*.ts"`;
  }
  const code = written.filter((path) => !path.endsWith(".tgz") && !path.includes("/library/"));
  for (const [name, command] of Object.entries(FORMATTERS)) {
    // Brackets would be read as a pattern, so a path ends at the folder above them.
    const paths = code.map((path) => shellWord(path.replace(/\/\[.*/, "")));
    const run = Reflect.get(RUN_INSTALLED, packageManager());
    if (hasTool(name)) yield `Format the new files:\n      ${run} ${command} ${paths.join(" ")}`;
  }
  const reader = [...project].find(
    ([path, text]) => !path.endsWith(".md") && text.includes("MCP_API_KEY"),
  );
  if (reader) {
    yield `${reader[0]} names MCP_API_KEY, which this server reads too. Whoever holds that key can call all of its tools, and a key under 16 characters shuts it. If that is not what you want, rename yours.`;
  }
}

/** @type {(project: Files, tarball: string) => Generator<string>} */
export function* stepsForTarball(project, tarball) {
  if (project.has(tarball)) return;
  if (tryGit(["check-ignore", tarball])) {
    yield `Git ignores the package's tarball, which every install needs:\n      git add -f ${tarball}`;
  }
  const [dockerfile] =
    [...project].find(([path, text]) => /dockerfile/i.test(path) && !text.includes("vendor")) ?? [];
  if (dockerfile)
    yield `In ${dockerfile}, copy the tarball before the install:\n      COPY vendor ./vendor`;
}

/** @type {(project: Files, added: string[]) => Generator<string>} */
export function* stepsForExtras(project, added) {
  if (added.includes("views")) {
    yield `In ${configOf(project)}, wrap what you export, so that views are built:
      import { withViews } from "${CORE}/view/config";
      export default withViews(nextConfig);`;
    if (packageManager() === "pnpm") {
      yield "If pnpm asks about esbuild's install script, either answer will do: pnpm approve-builds";
    }
  }
  if (added.includes("skills")) {
    yield 'A skill\'s sample code is data. Have your linter, formatter and tests skip its folder, and add this to "exclude" in tsconfig.json:\n      "**/skills/library"';
  }
  const stores = added.some((name) => ["notes", "jobs"].includes(name));
  if (stores && !tryGit(["check-ignore", ".data/notes"])) {
    yield "Add .data to .gitignore. Without Redis, what callers store goes there.";
  }
}

/**
 * Whether the app lists a package, or the monorepo round it does.
 * @type {(name: string) => boolean}
 */
function hasTool(name) {
  return foldersUp()
    .map((folder) => join(folder, "package.json"))
    .some((path) => existsSync(path) && readFileSync(path, "utf8").includes(`"${name}":`));
}
