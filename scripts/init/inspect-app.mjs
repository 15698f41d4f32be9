// Finds out how someone's Next app is laid out, and whether it can take the server.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { readJson } from "./files.mjs";
import { packageManager } from "./project.mjs";
import { compareVersions } from "./template.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").App} App
 */

/** @type {(project: Files, template: Files, path: string) => App} */
export function inspectApp(project, template, path) {
  const theirs = packagesIn(project);
  if (!theirs.next)
    throw new Error("This folder holds no Next app: its package.json does not list next.");
  // As in Next, app/ beats src/app/.
  const root = ["", "src/"].find((one) => existsSync(`${one}app`));
  if (root === undefined)
    throw new Error(
      "This app has no App Router, which the route needs. Make an app/ folder first.",
    );
  if (!project.has("tsconfig.json"))
    throw new Error(
      "This app has no tsconfig.json, and the server is TypeScript. Set that up first.",
    );
  demand(project, "next", "15");
  demand(project, "zod", "3.25");
  demand(project, "@modelcontextprotocol/server", "2.6");
  demand(project, "mcp-handler", "2.4");
  const config = sourceOf(project, configOf(project));
  if (/\boutput["']?\s*:[^,\n]*["'`]export\b/.test(config))
    throw new Error("This app is a static export, which has no server to answer a client.");
  if (/\bbasePath["']?\s*:(?!\s*(""|''))/.test(config))
    throw new Error("This app has a basePath, and clients look for OAuth metadata at the root.");

  const obstacle = [...project.keys()].find((file) => isInTheWay(project, file, root, path));
  if (obstacle)
    throw new Error(
      `${obstacle} is in the way. Move it, or for a route at ${path} choose another --path.`,
    );
  const packages = Object.keys(packagesIn(template)).filter((name) => theirs[name]);
  // Only those that the server could need are worth recording.
  const relevant = packages.filter(
    (name) =>
      !/^(@types\/|@biomejs\/|typescript$)|^(@tailwindcss\/postcss|tailwindcss)$/.test(name),
  );
  return { root, alias: aliasOf(project, root), path, packages: relevant };
}

/** @type {(project: Files, added: string[]) => void} */
export function checkExtras(project, added) {
  const extra = added.find((name) => ["api", "connect", "docs"].includes(name));
  if (extra)
    throw new Error(
      `The extra ${extra} is for projects of the maker. An app takes recipes, and views.`,
    );
  if (added.includes("views")) demand(project, "zod", "4.2", " for views");
  if (added.includes("jobs")) demand(project, "next", "15.1", " for jobs");
}

/** @type {(project: Files, app: App, added: string[]) => string[]} */
export function stepsForExtras(project, { root }, added) {
  const steps = [];
  if (added.includes("views")) {
    steps.push(`In ${configOf(project)}, wrap what you export, so that views are built:
      import { withViews } from "./${root}lib/mcp/view/config.mjs";
      export default withViews(nextConfig);`);
    if (packageManager() === "pnpm")
      steps.push("Let esbuild's install script run: pnpm approve-builds");
  }
  const stores = added.some((name) => ["notes", "jobs"].includes(name));
  if (stores && !/^\/?\.data\b/m.test(String(project.get(".gitignore")))) {
    steps.push("Add .data to .gitignore. Without Redis, what callers store goes there.");
  }
  return steps;
}

/** @type {(project: Files) => string} */
export function configOf(project) {
  return (
    [...project.keys()].find((path) => /^next\.config\.[mc]?[jt]s$/.test(path)) ?? "next.config.ts"
  );
}

/**
 * A file's text, less the lines that are comments.
 * @type {(project: Files, path: string) => string}
 */
export function sourceOf(project, path) {
  return String(project.get(path) ?? "").replace(/^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm, "");
}

/** @type {(files: Files) => Record<string, string>} */
function packagesIn(files) {
  const { dependencies, devDependencies } = readJson(files, "package.json");
  return { ...devDependencies, ...dependencies };
}

/**
 * Refuses an app that has the package in an older version: as installed, or else as listed.
 * @type {(project: Files, name: string, least: string, purpose?: string) => void}
 */
function demand(project, name, least, purpose = "") {
  const range = packagesIn(project)[name];
  const version =
    range && (installed(name, process.cwd()) ?? /^\D{0,2}(\d[\d.]*)/.exec(range)?.[1]);
  if (version && compareVersions(version, least) < 0) {
    throw new Error(
      `This app has ${name} ${version}, and needs ${least} or later${purpose}. Upgrade it first.`,
    );
  }
}

/** @type {(name: string, folder: string) => string | undefined} */
function installed(name, folder) {
  const manifest = join(folder, "node_modules", name, "package.json");
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, "utf8")).version;
  const isTop = existsSync(join(folder, ".git")) || dirname(folder) === folder;
  return isTop ? undefined : installed(name, dirname(folder));
}

/** @type {(project: Files, file: string, root: string, path: string) => boolean} */
function isInTheWay(project, file, root, path) {
  if (new RegExp(`^${root}(lib|server)/mcp(/|\\.[jt]sx?$)`).test(file)) return true;
  const [, inApp, inPages] =
    new RegExp(`^${root}(?:app(/.*)/(?:route|page)|pages(/.*?)(?:/index)?)\\.[jt]sx?$`).exec(
      file,
    ) ?? [];
  const url = (inApp ?? inPages)?.replace(/\/\([^/]*\)/g, "");
  if (!url) return false;
  // A route such as api/[transport] serves that path too, and ours would hide it.
  const isDynamicTwin =
    url.replace(/\[\w+\]$/, posix.basename(path)) === path &&
    /mcp/i.test(String(project.get(file)));
  return url === path || isDynamicTwin || url.startsWith("/.well-known/oauth-protected-resource");
}

/**
 * The alias that leads to `root` for both of our folders. Without one, imports are relative.
 * @type {(project: Files, root: string) => string | undefined}
 */
function aliasOf(project, root) {
  const config = sourceOf(project, "tsconfig.json");
  const baseUrl = /"baseUrl"\s*:\s*"(.*?)"/.exec(config)?.[1] ?? ".";
  const paths = [...config.matchAll(/"([\w@~#$/-]+)\*"\s*:\s*\[\s*"([^"]*)\*"/g)];
  const alias = paths.find(([, , to = ""]) => posix.join(baseUrl, to, "x") === `${root}x`)?.[1];
  const isHidden = paths.some(([, from]) => from === `${alias}lib/` || from === `${alias}server/`);
  return isHidden ? undefined : alias;
}
