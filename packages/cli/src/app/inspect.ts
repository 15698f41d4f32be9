// Finds out how an existing Next app is laid out, and whether it can take the server.
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { coerce, gtr, lt, validRange } from "semver";
import type { Flags } from "../arguments.ts";
import { type Files, readJson, readText } from "../files.ts";
import { METADATA } from "../generate/app.ts";
import { readAliases } from "../imports.ts";
import type { App } from "../manifest.ts";
import { dependenciesOf } from "../package-json.ts";
import { foldersUpToRoot } from "../working-tree.ts";

interface Route {
  file: string;
  url: string;
  servesMcp: boolean;
}

export function inspectApp(project: Files, { path: asked, added }: Flags): App {
  if (!dependenciesOf(readJson(project, "package.json")).next) {
    throw new Error("This folder is not a Next app: its package.json does not list next.");
  }
  // Next prefers app/ to src/app/.
  const root = !existsSync("app") && existsSync("src/app") ? "src/" : "";
  const routes = findRoutes(project, root);
  const path = firstFree(
    asked ?? "/api/mcp",
    (one) => !routes.some((route) => conflicts(route, one)),
  );
  const appObstacles = [...findObstacles(project, root)];
  const obstacles = [
    ...appObstacles,
    ...routes
      .filter((route) => asked && conflicts(route, asked))
      .map(({ file }) => `${file} already serves ${asked}.`),
    ...added.flatMap((name) => explainUnsupported(project, name) ?? []),
  ];
  if (obstacles.length > 0) {
    const rest = added.filter((name) => !explainUnsupported(project, name)).join();
    throw new Error(`The server cannot be added:\n  ${obstacles.join("\n  ")}
${appObstacles.length > 0 ? "Once the app is ready, this" : "This"} would work: next-mcp-starter --add --path ${path}${rest && ` --with ${rest}`}`);
  }

  const folder = firstFree("server/mcp", (one) =>
    ["", ".ts", ".tsx", ".js"].every((end) => !existsSync(root + one + end)),
  );
  const hasMetadata = routes.some(({ url }) => /^\/\.well-known\/(oauth-protected|\[)/.test(url));
  return {
    root,
    path,
    folder,
    alias: findAlias(root, folder),
    hasMetadata: hasMetadata || undefined,
  };
}

function* findObstacles(project: Files, root: string): Generator<string> {
  const config = readCode(project, findNextConfig(project));
  if (!existsSync(`${root}app`))
    yield "The app has no App Router, which the route needs. Create an app/ folder.";
  if (!project.has("tsconfig.json"))
    yield "The app has no tsconfig.json, and the route is TypeScript.";
  if (/\boutput["']?\s*:\s*["'`]export\b/.test(config))
    yield "The app is a static export, which has no server to answer a client.";
  if (/\bbasePath["']?\s*:\s*["'`]\//.test(config))
    yield "The app has a basePath, and clients look for OAuth metadata at the root.";
  yield* findOldVersions(project);
}

export function* findOldVersions(project: Files): Generator<string> {
  for (const [name, minimum] of Object.entries({ next: "15.0.0", typescript: "5.4.0" })) {
    const version = findOlderVersion(project, name, minimum);
    if (version) yield `The app has ${name} ${version}, and needs ${minimum} or later.`;
  }
}

/** Why this app cannot have a recipe or an extra, if it cannot. */
export function explainUnsupported(project: Files, name: string): string | undefined {
  if (["api", "connect", "docs"].includes(name)) {
    return `The extra ${name} is only for created projects. An app can take recipes and views.`;
  }
  if (name === "jobs" && findOlderVersion(project, "next", "15.1.0"))
    return "jobs needs next 15.1 or later.";
  if (
    name === "skills" &&
    /"target"\s*:\s*"es(5|6|201[56])"/i.test(readCode(project, "tsconfig.json"))
  ) {
    return "skills uses a top-level await, so it needs a target of ES2017 or later in tsconfig.json.";
  }
  return undefined;
}

export function findNextConfig(project: Files): string {
  return (
    [...project.keys()].find((path) => /^next\.config\.[mc]?[jt]s$/.test(path)) ?? "next.config.ts"
  );
}

/** A file's text without its comment lines. */
export function readCode(project: Files, path: string): string {
  return readText(project, path).replace(/^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm, "");
}

/** The installed version of a package, or else its range, if that is below `minimum`. */
function findOlderVersion(project: Files, name: string, minimum: string): string | undefined {
  const installed = foldersUpToRoot()
    .map((folder) => join(folder, "node_modules", name, "package.json"))
    .find((path) => existsSync(path));
  if (installed) {
    const { version } = JSON.parse(readFileSync(installed, "utf8"));
    return lt(coerce(version) ?? minimum, minimum) ? version : undefined;
  }
  const range = dependenciesOf(readJson(project, "package.json"))[name];
  return range && validRange(range) && gtr(minimum, range) ? range : undefined;
}

function findRoutes(project: Files, root: string): Route[] {
  const pattern = new RegExp(
    `^${root}(?:app(/.*)/(?:route|page)|pages(/.*?)(?:/index)?)\\.[jt]sx?$`,
  );
  return [...project.keys()].flatMap((file) => {
    const [, inApp, inPages] = pattern.exec(file) ?? [];
    const url = (inApp ?? inPages)?.replace(/\/\([^/]*\)/g, "");
    return url ? { file, url, servesMcp: /mcp/i.test(readText(project, file)) } : [];
  });
}

/** Whether our route at `path` would clash with this one, or hide one such as api/[transport]. */
function conflicts({ url, servesMcp }: Route, path: string): boolean {
  const isTransport = servesMcp && /\/(mcp|sse|message)$/.test(path);
  const served = url.replace(/\[+[\w.]+\]+$/, posix.basename(path));
  const exact = url.replace(/\/\[\[.*\]\]$/, "").replace(METADATA, "");
  return exact === path || (isTransport && served === path);
}

function firstFree(name: string, isFree: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; !isFree(candidate); number++) candidate = `${name}-${number}`;
  return candidate;
}

/** The import alias for `root`, such as `@/`. Without one, imports are relative. */
function findAlias(root: string, folder: string): string | undefined {
  const aliases = readAliases();
  return Object.keys(getTsconfig()?.config.compilerOptions?.paths ?? {})
    .flatMap((pattern) => /^([^*]+)\*$/.exec(pattern)?.[1] ?? [])
    .find((alias) => aliases(alias + folder)[0] === root + folder);
}
