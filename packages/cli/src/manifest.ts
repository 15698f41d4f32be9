// next-mcp-starter.json says what a project chose, and which files were generated for it.
import { valid } from "semver";
import { type Files, hashOf, readJson, toJson } from "./files.ts";
import { splitPackageJson } from "./package-json.ts";

export const MANIFEST = "next-mcp-starter.json";
const FORMAT_VERSION = 3;

/** These are stored in the manifest, so a field never changes its meaning. */
export interface Options {
  /** A created project, a copy of the whole template, or an existing app. */
  kind: "project" | "clone" | "app";
  name: string;
  /** False after `--blank`. */
  examples: boolean;
  /** Recipes and extras. */
  with: string[];
  /** Where npx can get the CLI. */
  source?: string;
  app?: App;
}

export interface App {
  /** `src/`, or an empty string. */
  root: string;
  /** The import alias of `root`, such as `@/`. */
  alias?: string;
  /** The endpoint's path. */
  path: string;
  /** Where its tools are, under `root`. The default is `server/mcp`. */
  folder?: string;
  /** The app has an OAuth metadata route of its own. */
  hasMetadata?: boolean;
}

export interface Manifest {
  release: string;
  options: Options;
  /** The hash of each generated file and package.json field, where the manifest can vouch for it. */
  hashes?: Map<string, string>;
}

export function writeManifest({ release, options, hashes = new Map() }: Manifest): Buffer {
  const files = Object.fromEntries([...hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = String(toJson({ version: FORMAT_VERSION, release, options, files }));
  // Formatters put a short list on one line.
  const oneLine = (list: string): string => JSON.stringify(JSON.parse(list)).replaceAll(",", ", ");
  return Buffer.from(text.replace(/\[\n[^\]]*\]/, oneLine));
}

/** Reads any version of the format. */
export function readManifest(project: Files): Manifest {
  const { version, release, options, files = {}, bases = {} } = readJson(project, MANIFEST);
  if (version > FORMAT_VERSION) {
    throw new Error(`${MANIFEST} was written by release ${release}, which is newer than this CLI.`);
  }
  const entries = Object.entries<string>(files);
  const hasHashes = entries.length > 0 && entries.every(([, hash]) => /^[\da-f]{40}\b/.test(hash));
  if (!(version === 1 || hasHashes) || !valid(release) || !isValid(options)) {
    throw new Error(`${MANIFEST} is damaged. Restore it from git's history.`);
  }
  const { kind, name, examples, with: added, source, app, isFromHistory } = options;
  const { sourceWith: _sourceWith, packages: _packages, ...place } = app ?? {};
  const manifest = {
    release,
    options: { kind, name, examples, with: added, source, app: app && place },
  };
  // Version 1 has no hashes. Version 2 could take them from a commit that held the user's edits.
  if (version === 1 || isFromHistory) return manifest;

  const hashes = new Map(entries.map(([path, hash]) => [path, hash.slice(0, 40)]));
  for (const [field, value] of splitPackageJson(JSON.parse(bases["package.json"] ?? "{}"))) {
    hashes.set(field, hashOf(value));
  }
  return { ...manifest, hashes };
}

/** Options become paths and source code, so they must look like what the CLI writes. */
function isValid(options: Options | undefined): boolean {
  const { kind = "", name, with: added, app } = options ?? {};
  const isKind = app
    ? /^(src\/)?$/.test(app.root) && isUrlPath(app.path) && isUrlPath(`/${app.folder ?? "server"}`)
    : ["project", "clone"].includes(kind);
  return isKind && typeof name === "string" && Array.isArray(added);
}

export function isUrlPath(path: string): boolean {
  return /^(\/[a-z\d][\w.-]*)+$/i.test(path);
}
