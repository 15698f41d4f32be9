// The template that this command came from, and the releases that it keeps.
import { hash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { brotliDecompressSync } from "node:zlib";
import { moved, readJson, withLf } from "./files.mjs";
import { tryGit } from "./git.mjs";
import { plan } from "./plan.mjs";
import { write } from "./project.mjs";

/** @typedef {import("./files.mjs").Files} Files */

export const TEMPLATE = fileURLToPath(new URL("../..", import.meta.url));
/** npm leaves these out of a package, so they travel in packed.json. */
export const UNPACKED = ["package-lock.json", ".gitignore"];
export const RELEASES = "scripts/init/releases/";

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

/**
 * Tells this very template from another that has the same version.
 * @type {(template: Files) => string}
 */
export function digestOf(template) {
  const paths = [...template.keys()].filter(
    (path) => !path.startsWith(RELEASES) && path !== "package-lock.json",
  );
  const lines = paths.sort().map((path) => `${path} ${hash("sha256", template.get(path) ?? "")}`);
  return hash("sha256", lines.join("\n")).slice(0, 16);
}

/**
 * Each kept release, whole, the newest first. A merge needs them as its base.
 * @type {(template: Files) => Files[]}
 */
export function keptReleases(template) {
  const releases = moved(template, RELEASES, "").map(([, packed]) => {
    /** @type {[string, string][]} */
    const entries = JSON.parse(String(brotliDecompressSync(packed))).files;
    return new Map(entries.map(([path, bytes]) => [path, Buffer.from(bytes, "latin1")]));
  });
  return releases.sort((a, b) => compareVersions(versionOf(b), versionOf(a)));
}

/**
 * What a release gave a project with these options, by that release's own plan.
 * @type {(release: Files, options: import("./types").Options) => Promise<Files>}
 */
export async function planOf(release, options) {
  if (options.kind === "clone") return plan(release, options);
  const folder = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  try {
    write(
      folder,
      release,
      [...release.keys()].filter((path) => path.endsWith(".mjs")),
    );
    const { plan: old } = await import(pathToFileURL(join(folder, "scripts/init/plan.mjs")).href);
    // Release 1.0.0 has other names for two options.
    return old(release, { ...options, blank: !options.examples, added: options.with });
  } finally {
    rmSync(folder, { recursive: true });
  }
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
  } else if (existsSync(join(TEMPLATE, ".git"))) {
    const remote = tryGit(["remote", "get-url", "origin"], { cwd: TEMPLATE })?.trim();
    source = remote
      ? `git+${remote.replace(/^(\w+@[\w.-]+):/, "ssh://$1/").replace(/^\//, "file:///")}`
      : "";
  }
  return source.includes(":") ? source.replace(/(?<=https?:\/\/)[^/]*@|\?[^#]*/g, "") : undefined;
}
