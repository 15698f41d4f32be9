// A set of files is a Map from path to content. These are the ways to read and change one.
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { aliasTargets } from "../aliases.mjs";

/** @typedef {Map<string, Buffer>} Files */

/** @type {(files: Files, path: string, change: (text: string) => string) => void} */
export function edit(files, path, change) {
  const content = files.get(path);
  if (content) files.set(path, Buffer.from(change(String(content))));
}

/**
 * Replaces a part of a file of the template, which must be there.
 * @type {(files: Files, path: string, part: string | RegExp, next: string) => void}
 */
export function replace(files, path, part, next) {
  const text = String(files.get(path) ?? "");
  const isThere = typeof part === "string" ? text.includes(part) : text.search(part) >= 0;
  if (!isThere) throw new Error(`The template is damaged: its ${path} has no ${part}.`);
  files.set(path, Buffer.from(text.replace(part, () => next)));
}

/**
 * The files in one folder, as they would be in another.
 * @type {(files: Files, from: string, to: string) => [string, Buffer][]}
 */
export function moved(files, from, to) {
  return [...files]
    .filter(([path]) => path.startsWith(from))
    .map(([path, content]) => [to + path.slice(from.length), content]);
}

/** @type {(a: Buffer | undefined, b: Buffer | undefined) => boolean} */
export function isSame(a, b) {
  return a && b ? a.equals(b) : a === b;
}

/**
 * Text as git would store it, though Windows checked it out.
 * @type {(content: Buffer) => Buffer}
 */
export function withLf(content) {
  if (content.includes(0) || !content.includes("\r\n")) return content;
  return Buffer.from(content.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}

/** @type {(files: Files, path: string) => any} */
export function readJson(files, path) {
  const content = files.get(path) ?? Buffer.from("{}");
  if (!isUtf8(content)) throw new Error(`${path} is not UTF-8. Save it as that first.`);
  try {
    return JSON.parse(String(content).trim());
  } catch {
    throw new Error(`${path} is not valid JSON.`);
  }
}

/** @type {(value: unknown, indent?: string) => Buffer} */
export function toJson(value, indent = "  ") {
  return Buffer.from(`${JSON.stringify(value, null, indent)}\n`);
}

/** A statement at the start of a line, or a call. */
const IMPORT =
  /(?:^[ \t]*(?:import|export|\})[^"'`\n]*\bfrom |^[ \t]*import |^[^"'`/*\n]*\b(?:import|require)\(\s*)["']([^"'\n]+)["']/gm;

/**
 * Each name that a source file imports.
 * @type {(files: Files, path: string) => string[]}
 */
export function importsOf(files, path) {
  if (!/\.[mc]?[jt]sx?$/.test(path)) return [];
  const found = String(files.get(path)).matchAll(IMPORT);
  return Array.from(found, ([, name = ""]) => name);
}

/**
 * Where an import may lead, by the `paths` of the files' own tsconfig.json. For a package, nowhere.
 * @type {(files: Files, importer: string, name: string) => string[]}
 */
export function targetsOf(files, importer, name) {
  if (name.startsWith(".")) return [posix.join(posix.dirname(importer), name)];
  return aliasTargets(String(files.get("tsconfig.json") ?? "{}"), name);
}

const ENDINGS = ["", ".ts", ".tsx", ".d.ts", ".js", ".jsx", "/index.ts", "/index.tsx", "/index.js"];

/** @type {(files: Files, importer: string, name: string) => string | undefined} */
export function resolveImport(files, importer, name) {
  return targetsOf(files, importer, name)
    .flatMap((base) => [base, ...ENDINGS.map((ending) => base.replace(/\.js$/, "") + ending)])
    .find((candidate) => files.has(candidate));
}

/**
 * Adds whatever the files import and lack, from `spare`.
 * @type {(files: Files, spare: Files) => void}
 */
export function keepImported(files, spare) {
  for (const path of files.keys()) {
    for (const name of importsOf(files, path)) {
      const missing = !resolveImport(files, path, name) && resolveImport(spare, path, name);
      if (missing) files.set(missing, /** @type {Buffer} */ (spare.get(missing)));
    }
  }
}

/**
 * The packages that these of the files import.
 * @type {(files: Files, paths?: RegExp) => Set<string>}
 */
export function packagesOf(files, paths = /./) {
  const names = [...files.keys()]
    .filter((path) => paths.test(path))
    .flatMap((path) => importsOf(files, path));
  return new Set(names.map((name) => /^(@[^/]+\/)?[^/]*/.exec(name)?.[0] ?? name));
}

/** @type {(files: Files) => Record<string, string>} */
export function packagesIn(files) {
  const { dependencies, devDependencies } = readJson(files, "package.json");
  return { ...devDependencies, ...dependencies };
}
