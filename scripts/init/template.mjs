// The template that this command came from.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readJson, withLf } from "./files.mjs";
import { tryGit } from "./git.mjs";

/** @typedef {import("./files.mjs").Files} Files */

export const TEMPLATE = fileURLToPath(new URL("../..", import.meta.url));
/** npm leaves these out of a package, so they travel in packed.json. */
export const UNPACKED = ["package-lock.json", ".gitignore"];

/** @returns {Files} */
export function readTemplate() {
  /** @type {Files} */
  const files = new Map();
  /** @type {(path: string) => void} */
  const add = (path) => {
    const full = join(TEMPLATE, path);
    if (!existsSync(full) || /(^|\/)(\.DS_Store|node_modules)$/.test(path)) return;
    if (statSync(full).isFile()) files.set(path, withLf(readFileSync(full)));
    else for (const name of readdirSync(full)) add(`${path}/${name}`);
  };
  add("package.json");
  for (const path of readJson(files, "package.json").files) add(path);
  const packed = readJson(files, "scripts/init/packed.json");
  files.delete("scripts/init/packed.json");
  for (const path of UNPACKED) {
    if (packed[path]) files.set(path, withLf(Buffer.from(packed[path])));
    add(path);
  }
  return files;
}

/** @type {(template: Files) => string} */
export function versionOf(template) {
  return readJson(template, "package.json").version;
}

/** @type {(a: string, b: string) => number} */
export function compareVersions(a, b) {
  return a.localeCompare(b, "en", { numeric: true });
}

/** @type {(path: string, manifest: { files?: string[] }) => boolean} */
export function isShipped(path, { files = [] }) {
  return [...files, ...UNPACKED, "package.json"].some((one) => `${path}/`.startsWith(`${one}/`));
}

/** @returns {boolean} */
function isRunFromProject() {
  return realpathSync(TEMPLATE) === realpathSync(".");
}

/**
 * A clone's own maker must not take its owner's work for the template's.
 * @type {(template: Files, given: import("./types").Given, project: Files) => Files}
 */
export function templateFor(template, { gifts, options }, project) {
  if (!isRunFromProject()) return template;
  /** @type {Files} */
  const files = new Map();
  for (const [path, gift] of gifts) {
    const content = gift.content() ?? project.get(path);
    const isRecipe = [...options.with, "store"].some((name) => path.startsWith(`server/${name}/`));
    if (content && !isRecipe) files.set(path, content);
  }
  return files;
}

/**
 * Where this template came from, as npx takes it and less any password, if that is known.
 * @returns {string | undefined}
 */
export function findSource() {
  const installer = join(TEMPLATE, "../..");
  let source = "";
  if (
    basename(dirname(TEMPLATE)) === "node_modules" &&
    existsSync(join(installer, "package.json"))
  ) {
    const { dependencies } = JSON.parse(readFileSync(join(installer, "package.json"), "utf8"));
    source = dependencies?.["next-mcp-starter"] ?? "";
    if (source.startsWith("file:")) return resolve(installer, source.slice(5));
  } else if (existsSync(join(TEMPLATE, ".git")) && !isRunFromProject()) {
    const remote = tryGit(["remote", "get-url", "origin"], TEMPLATE)?.trim();
    source = remote
      ? `git+${remote.replace(/^(\w+@[\w.-]+):/, "ssh://$1/").replace(/^\//, "file:///")}`
      : "";
  }
  return source.includes(":") ? source.replace(/(?<=https?:\/\/)[^/]*@|\?[^#]*/g, "") : undefined;
}
