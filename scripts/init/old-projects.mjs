// Projects up to release 1.1.0 have no list of what they were given. releases/ stands in for one.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliDecompressSync } from "node:zlib";
import { readJson, toJson } from "./files.mjs";
import { giftsOf, shapeOf } from "./marks.mjs";
import { EXTRAS, plan } from "./plan.mjs";
import { RECORD } from "./record.mjs";
import { compareVersions } from "./template.mjs";
import { write } from "./write.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").Options} Options
 */

export const LAST_ARCHIVED = "1.1.0";

/** @type {(template: Files, name: string) => any} */
function unpack(template, name) {
  return JSON.parse(
    String(brotliDecompressSync(template.get(`scripts/init/releases/${name}.json.br`) ?? "")),
  );
}

/**
 * Every file of 1.0.0 or of 1.1.0.
 * @type {(template: Files, release: string) => Files}
 */
export function archived(template, release) {
  /** @type {[string, string][]} */
  const entries = unpack(template, release).files;
  return new Map(entries.map(([path, bytes]) => [path, Buffer.from(bytes, "latin1")]));
}

/**
 * By path, each shape that a commit without such a list ever gave, and the number of the first that
 * did. The name and source of the project are NAME and SOURCE there, and package.json is by key.
 * @type {(template: Files) => Record<string, Record<string, number>>}
 */
export function knownShapes(template) {
  return unpack(template, "shapes").paths;
}

/**
 * A project of 1.0.0 has no record, and nor has a clone.
 * @type {(project: Files, template: Files) => { release: string, options: Options }}
 */
export function recognise(project, template) {
  const known = knownShapes(template);
  const shapes = new Set([...project].map(([path, content]) => shapeOf(path, content)));
  const plumbing = Object.keys(known).filter(
    (path) =>
      path.startsWith("lib/") && Object.keys(known[path] ?? {}).some((one) => shapes.has(one)),
  );
  if (plumbing.length < 20) {
    throw new Error(
      `This project cannot be placed: it has no ${RECORD}, and its lib/ is not that of a known release. Run this in the project's own folder. If it is older than release 1.0.0's maker, make a new one and copy server/ into it.`,
    );
  }
  /** @type {(paths: RegExp) => boolean} */
  const has = (paths) => [...project.keys()].some((path) => paths.test(path.replace(/^src\//, "")));
  const extras = Object.entries({ ...EXTRAS, docs: /^docs\/security/ }).filter(([, paths]) =>
    has(paths),
  );
  return {
    release: has(/^lib\/mcp\/http\//) ? "1.1.0" : "1.0.0",
    options: {
      kind: project.has("scripts/init/plan.mjs") ? "clone" : "project",
      name: readJson(project, "package.json").name ?? "mcp-server",
      examples: has(/^(docs\/examples\.md|server\/time\/zones\.ts)$/),
      with: extras.map(([name]) => name),
    },
  };
}

/**
 * What the nearest archive's own maker gives, corrected by each file that is known from another commit.
 * @type {(project: Files, template: Files, release: string, options: Options) => Promise<import("./types").Given>}
 */
export async function fromArchives(project, template, release, options) {
  const nearest = compareVersions(release, LAST_ARCHIVED) < 0 ? "1.0.0" : LAST_ARCHIVED;
  const base = await planOf(archived(template, nearest), options);
  const known = knownShapes(template);
  const root = options.app?.root ?? "";
  let latest = 0;
  for (const [name, shapes] of Object.entries(known)) {
    if (options.app && !name.startsWith("lib/")) continue;
    const path = root + name;
    const theirs = project.get(path) ?? project.get(`src/${path}`);
    const commit =
      theirs &&
      [theirs, anonymous(theirs, options)]
        .map((one) => shapes[shapeOf(path, one)])
        .find((one) => one !== undefined);
    if (!theirs || commit === undefined) continue;
    latest = Math.max(latest, commit);
    if (shapeOf(path, theirs) !== shapeOf(path, base.get(path) ?? Buffer.from("none")))
      base.set(path, theirs);
  }
  // What came after the project's own commit is missing from it, but was not deleted.
  /** @type {(name: string) => boolean} */
  const isLater = (name) => name in known && Math.min(...Object.values(known[name] ?? {})) > latest;
  for (const path of base.keys()) if (isLater(path.slice(root.length))) base.delete(path);

  const [manifest, theirs] = [readJson(base, "package.json"), readJson(project, "package.json")];
  for (const section of options.app ? [] : ["scripts", "dependencies", "devDependencies"]) {
    for (const key of Object.keys({ ...manifest[section], ...theirs[section] })) {
      const [name, value] = [`package.json ${section} ${key}`, theirs[section]?.[key]];
      if (known[name]?.[value] !== undefined) manifest[section][key] = value;
      else if (isLater(name)) delete manifest[section][key];
    }
  }
  base.set("package.json", toJson(manifest));
  const gifts = giftsOf(base);
  const app = options.app &&
    compareVersions(release, LAST_ARCHIVED) <= 0 && {
      ...options.app,
      packages: undefined,
      sourceWith: options.with,
    };
  return { release, options: { ...options, app: app || options.app }, gifts, isUncertain: true };
}

/** @type {(content: Buffer, options: Options) => Buffer} */
function anonymous(content, { name, source }) {
  const text = source ? String(content).replaceAll(source, "SOURCE") : String(content);
  return Buffer.from(text.replace(`# ${name}\n`, "# NAME\n"));
}

/** @type {(release: Files, options: Options) => Promise<Files>} */
async function planOf(release, options) {
  const folder = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  try {
    if (options.kind === "clone") return plan(release, { ...options, source: undefined });
    write(folder, new Map([...release].filter(([path]) => path.endsWith(".mjs"))));
    const { plan: old } = await import(pathToFileURL(join(folder, "scripts/init/plan.mjs")).href);
    // Release 1.0.0 has other names for two options.
    return old(release, {
      ...options,
      app: options.app && { packages: [], ...options.app },
      blank: !options.examples,
      added: options.with,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
