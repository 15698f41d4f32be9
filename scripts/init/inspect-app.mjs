// Finds out how someone's Next app is laid out, and whether it can take the server.
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { aliasTargets } from "../aliases.mjs";
import { packagesIn } from "./files.mjs";
import { foldersUp } from "./project.mjs";
import { compareVersions } from "./template.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").App} App
 */

export const METADATA = "/.well-known/oauth-protected-resource";

/** @type {(project: Files, flags: import("./types").Flags) => App} */
export function inspectApp(project, { path: asked, added }) {
  const theirs = packagesIn(project);
  if (!theirs.next) {
    throw new Error("This folder holds no Next app: its package.json does not list next.");
  }
  // As in Next, app/ beats src/app/.
  const root = !existsSync("app") && existsSync("src/app") ? "src/" : "";
  const routes = routesOf(project, root);
  const path = firstFree(asked ?? "/api/mcp", (one) => !routes.some((route) => takes(route, one)));
  const taken = routes.filter((route) => asked && takes(route, asked));
  const misfits = added.filter((name) => whyNot(project, name));
  const obstacles = [
    ...obstaclesIn(project, root),
    ...taken.map(({ file }) => `${file} serves ${asked} already.`),
    ...misfits.map((name) => whyNot(project, name)),
  ];
  if (obstacles.length > 0) {
    const rest = added.filter((name) => !misfits.includes(name)).join();
    const when =
      obstacles.length > taken.length + misfits.length ? "Once the app is ready, this" : "This";
    throw new Error(`In the way:\n  ${obstacles.join("\n  ")}
${when} would pass: next-mcp-starter --add --path ${path}${rest && ` --with ${rest}`}`);
  }

  /** @type {(folder: string) => boolean} */
  const isFree = (folder) =>
    ["", ".ts", ".tsx", ".js"].every((ending) => !existsSync(root + folder + ending));
  const folder = firstFree("server/mcp", isFree);
  return {
    root,
    path,
    folder,
    alias: aliasOf(project, root, folder),
    hasMetadata:
      routes.some(({ url }) => /^\/\.well-known\/(oauth-protected|\[)/.test(url)) || undefined,
  };
}

/** @type {(project: Files, root: string) => Generator<string>} */
function* obstaclesIn(project, root) {
  const config = sourceOf(project, configOf(project));
  if (!existsSync(`${root}app`))
    yield "It has no App Router, which the route needs. Make an app/ folder.";
  if (!project.has("tsconfig.json")) yield "It has no tsconfig.json, and the route is TypeScript.";
  if (/\boutput["']?\s*:[^,\n]*["'`]export\b/.test(config)) {
    yield "It is a static export, which has no server to answer a client.";
  }
  if (/\bbasePath["']?\s*:(?!\s*(""|''))/.test(config)) {
    yield "It has a basePath, and clients look for OAuth metadata at the root.";
  }
  yield* oldVersionsIn(project);
}

/** @type {(project: Files) => Generator<string>} */
export function* oldVersionsIn(project) {
  for (const [name, least] of Object.entries({ next: "15", typescript: "5.4" })) {
    const version = olderThan(project, name, least);
    if (version) yield `The app has ${name} ${version}, and needs ${least} or later.`;
  }
}

/**
 * Why this app cannot have a recipe or an extra, if it cannot.
 * @type {(project: Files, name: string) => string | undefined}
 */
export function whyNot(project, name) {
  if (["api", "connect", "docs"].includes(name)) {
    return `The extra ${name} is for projects of the maker. An app takes recipes, and views.`;
  }
  if (name === "jobs" && olderThan(project, "next", "15.1"))
    return "jobs needs next 15.1 or later.";
  if (
    name === "skills" &&
    /"target"\s*:\s*"es(5|6|201[56])"/i.test(sourceOf(project, "tsconfig.json"))
  ) {
    return "skills needs a top-level await, and so a target of ES2017 or later in tsconfig.json.";
  }
  return undefined;
}

/** @type {(project: Files) => string} */
export function configOf(project) {
  const found = [...project.keys()].find((path) => /^next\.config\.[mc]?[jt]s$/.test(path));
  return found ?? "next.config.ts";
}

/**
 * A file's text, less the lines that are comments.
 * @type {(project: Files, path: string) => string}
 */
export function sourceOf(project, path) {
  return String(project.get(path) ?? "").replace(/^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm, "");
}

/**
 * The app's version of a package, if that is too old: as installed, or else the most that its range allows.
 * @type {(project: Files, name: string, least: string) => string | undefined}
 */
function olderThan(project, name, least) {
  const range = packagesIn(project)[name] ?? "";
  const manifest = foldersUp()
    .map((folder) => join(folder, "node_modules", name, "package.json"))
    .find((path) => existsSync(path));
  const listed = /^[\^~]?(\d[\d.]*)/.exec(range)?.[1];
  const version = manifest ? JSON.parse(readFileSync(manifest, "utf8")).version : listed;
  const most = !manifest && range.startsWith("^") ? `${Number.parseInt(version, 10)}.999` : version;
  return version && compareVersions(most, least) < 0 ? version : undefined;
}

/** @typedef {{ file: string, url: string, servesMcp: boolean }} Route */

/** @type {(project: Files, root: string) => Route[]} */
function routesOf(project, root) {
  const pattern = new RegExp(
    `^${root}(?:app(/.*)/(?:route|page)|pages(/.*?)(?:/index)?)\\.[jt]sx?$`,
  );
  return [...project.keys()].flatMap((file) => {
    const [, inApp, inPages] = pattern.exec(file) ?? [];
    const url = (inApp ?? inPages)?.replace(/\/\([^/]*\)/g, "");
    return url ? { file, url, servesMcp: /mcp/i.test(String(project.get(file))) } : [];
  });
}

/**
 * Whether ours at `path` would clash with the route, or hide one such as api/[transport].
 * @type {(route: Route, path: string) => boolean}
 */
function takes({ url, servesMcp }, path) {
  const isTransport = servesMcp && /\/(mcp|sse|message)$/.test(path);
  const served = url.replace(/\[+[\w.]+\]+$/, posix.basename(path));
  const exact = url.replace(/\/\[\[.*\]\]$/, "").replace(METADATA, "");
  return exact === path || (isTransport && served === path);
}

/** @type {(name: string, isFree: (name: string) => boolean) => string} */
function firstFree(name, isFree) {
  let candidate = name;
  for (let number = 2; !isFree(candidate); number++) candidate = `${name}-${number}`;
  return candidate;
}

/**
 * What an import of `root` starts with. Without such an alias, imports are relative.
 * @type {(project: Files, root: string, folder: string) => string | undefined}
 */
function aliasOf(project, root, folder) {
  const tsconfig = String(project.get("tsconfig.json"));
  return Array.from(tsconfig.matchAll(/"([^"*]+)\*"\s*:/g), ([, alias]) => alias).find(
    (alias) => aliasTargets(tsconfig, alias + folder)[0] === root + folder,
  );
}
