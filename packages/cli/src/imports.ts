import { posix, relative } from "node:path";
import { createPathsMatcher, getTsconfig } from "get-tsconfig";
import { type Files, readText } from "./files.ts";

export interface Import {
  specifier: string;
  /** The names between the braces of a static import. */
  names: string[];
}

/** An import or export statement at the start of a line, or an `import()` or `require()` call. */
const IMPORT =
  /(?:(?:^|;)[ \t]*(?:import|export)\b([^"'`;()=]*?)\bfrom\s*|^[ \t]*import\s*|^[^"'`/*\n]*\b(?:import|require)\(\s*)["']([^"'\n]+)["']/gm;
const EXTENSIONS = [
  "",
  ".ts",
  ".tsx",
  ".d.ts",
  ".js",
  ".jsx",
  "/index.ts",
  "/index.tsx",
  "/index.js",
];

export function findImports(files: Files, path: string): Import[] {
  if (!/\.[mc]?[jt]sx?$/.test(path)) return [];
  const code = readText(files, path)
    .replace(/^\uFEFF/, "")
    .replace(/^\s*\/\/.*/gm, "");
  return Array.from(code.matchAll(IMPORT), ([, clause = "", specifier = ""]) => {
    const items = /\{(.*)\}/s.exec(clause)?.[1]?.split(",") ?? [];
    return {
      specifier,
      names: items.flatMap((item) => /^\s*(?:type\s+)?([\w$]+)/.exec(item)?.[1] ?? []),
    };
  });
}

/** The packages that these files import. */
export function importedPackages(files: Files, paths: string[]): string[] {
  return paths
    .flatMap((path) => findImports(files, path))
    .map(({ specifier }) => /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier);
}

/** Returns the paths that an import alias may stand for. */
export type Aliases = (specifier: string) => string[];

export const TEMPLATE_ALIASES: Aliases = (specifier) =>
  specifier.startsWith("@/") ? [specifier.slice(2)] : [];

/** The aliases in the tsconfig.json of the current folder. */
export function readAliases(): Aliases {
  const tsconfig = getTsconfig();
  const match = tsconfig && createPathsMatcher(tsconfig);
  return (specifier) =>
    (match?.(specifier) ?? []).map((path) => relative(".", path).replaceAll("\\", "/"));
}

/** The file that an import leads to, if it is one of `files`. */
export function resolveImport(
  files: Files,
  importer: string,
  specifier: string,
  aliases: Aliases,
): string | undefined {
  const bases = specifier.startsWith(".")
    ? [posix.join(posix.dirname(importer), specifier)]
    : aliases(specifier);
  return bases
    .flatMap((base) => [base, ...EXTENSIONS.map((end) => base.replace(/\.js$|\/$/, "") + end)])
    .find((candidate) => files.has(candidate));
}
