// Tells a generated file that is unchanged from one that is the user's. Only exact hashes count.
import { gt } from "semver";
import { type Files, hashOf, readJson, readText } from "../files.ts";
import { recipeNames } from "../generate/recipes.ts";
import { MANIFEST, type Manifest, readManifest } from "../manifest.ts";
import type { Template } from "../template.ts";

/** Written by scripts/hashes.mjs, which describes the format. */
const TABLE = "packages/cli/hashes.txt";
/** Recorded for a generated file whose original content is not known. */
export const UNKNOWN_HASH = "0".repeat(40);

/** Every copy of a release has more files than this. An app that only has a lib/mcp has fewer. */
const MIN_KNOWN_FILES = 50;

type Table = Map<string, { releases: string[]; hashes: string[] }>;

/**
 * What is known about the files that were generated for a project, before an update. A path may
 * also name a field of package.json.
 */
export interface Baseline extends Manifest {
  wasGenerated(path: string): boolean;
  isUnchanged(path: string, content: Buffer): boolean;
  /** Whether our version of the file is certainly the same as at the project's last update. */
  wasOffered(path: string, content: Buffer): boolean;
  /** The paths under which we released this content. */
  findReleasedPaths(content: Buffer): string[];
}

function readTable({ files }: Template): Table {
  const rows = readText(files, TABLE)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  return new Map(
    rows.map(([path = "", releases = "", hashes = ""]) => [
      path,
      { releases: releases.split(" "), hashes: hashes.split(" ") },
    ]),
  );
}

function isReleased(table: Table, path: string, content: Buffer): boolean {
  if (path !== TABLE) return table.get(path)?.hashes.includes(hashOf(content)) ?? false;
  // The table cannot list its own hash, so its first line has the hash of the other lines.
  const end = content.indexOf("\n");
  return String(content.subarray(0, end)) === `# ${hashOf(content.subarray(end + 1))}`;
}

/**
 * The template's files that are in no release. A CLI that was built in an edited clone contains the
 * user's edits, and must not record them as generated.
 */
export function findUnreleased(template: Template): Files {
  const table = readTable(template);
  return new Map(
    [...template.files].filter(([path, content]) => !isReleased(table, path, content)),
  );
}

export function readBaseline(project: Files, template: Template): Baseline {
  const table = readTable(template);
  const manifest = project.has(MANIFEST) ? readManifest(project) : inferManifest(project, table);
  const { release, options, hashes } = manifest;
  if (gt(release, template.version)) {
    throw new Error(
      `This project is on release ${release}, which is newer than this CLI's ${template.version}.`,
    );
  }
  // An app has files of its own that may equal the template's, so its keys start with `app:`.
  const keyOf = (path: string): string => (options.app ? "app:" : "") + path.replace(/^src\//, "");
  const recorded = (path: string): string | undefined =>
    hashes?.get(path) ?? (options.app ? undefined : hashes?.get(keyOf(path)));
  const matchesTable = (path: string, content = project.get(path)): boolean =>
    content !== undefined &&
    isReleased(table, keyOf(path), withPlaceholders(path, content, manifest));
  // Release 1.2.0 did not record the tarball.
  const isOldTarball = (path: string): boolean =>
    /^vendor\/next-mcp-starter-core-1\.2\.0-\w+\.tgz$/.test(path);

  // Recipes could be copied in by hand.
  const copied = recipeNames(template).filter((name) => matchesTable(`server/${name}/index.ts`));
  const originals = new Map<string, string[]>();
  for (const [path, row] of table) {
    for (const hash of row.hashes)
      originals.set(hash, [...(originals.get(hash) ?? []), path.replace(/^app:/, "")]);
  }
  return {
    ...manifest,
    options: { ...options, with: [...new Set([...options.with, ...copied])].sort() },
    wasGenerated: (path) =>
      isOldTarball(path) ||
      (hashes
        ? recorded(path) !== undefined
        : Boolean(table.get(keyOf(path))?.releases.includes(release)) || matchesTable(path)),
    isUnchanged: (path, content) =>
      recorded(path) === hashOf(content) || matchesTable(path, content) || isOldTarball(path),
    wasOffered: (path, content) =>
      (hashes ? [recorded(path)] : (table.get(keyOf(path))?.hashes ?? [""])).every(
        (hash) => hash === hashOf(content),
      ),
    findReleasedPaths: (content) => originals.get(hashOf(content)) ?? [],
  };
}

/** The table hashes the README and the update workflow with placeholders for the name and source. */
function withPlaceholders(
  path: string,
  content: Buffer,
  { options: { kind, name, source } }: Manifest,
): Buffer {
  if (kind === "clone" || !/(README\.md|update\.yml)$/.test(path)) return content;
  const text = String(content).replace(`# ${name}\n`, "# NAME\n");
  return Buffer.from(source ? text.replaceAll(`-p ${source} `, "-p git+SOURCE ") : text);
}

/** A clone has no manifest, and neither has a project of release 1.0.0, so this infers one. */
function inferManifest(project: Files, table: Table): Manifest {
  const has = (path: string): boolean => project.has(path) || project.has(`src/${path}`);
  const hasRuntime = ["packages/core/src/index.ts", "lib/mcp/index.ts"].some(has);
  const known = [...project.keys()].filter((path) => table.has(path.replace(/^src\//, "")));
  if (!hasRuntime || known.length < MIN_KNOWN_FILES) {
    throw new Error(
      `This folder has no ${MANIFEST}, and is not a copy of a known release. Run this in the project's own folder.`,
    );
  }
  const oldRelease = has("core/manifest.json")
    ? "1.2.0"
    : has("lib/mcp/http/auth.ts")
      ? "1.1.0"
      : "1.0.0";
  const extras = { api: "app/api/tools/route.ts", connect: "scripts/connect.ts" };
  return {
    release: has("packages/core/src/index.ts")
      ? (readJson(project, "packages/core/package.json").version ?? "1.3.0")
      : oldRelease,
    options: {
      kind: has("scripts/init/init.mjs") ? "clone" : "project",
      name: readJson(project, "package.json").name ?? "mcp-server",
      examples: has("server/time/zones.ts"),
      with: Object.entries(extras).flatMap(([name, path]) => (has(path) ? name : [])),
    },
  };
}
