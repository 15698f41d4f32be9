// Maintains hashes.txt, by which the CLI recognizes unchanged files in a clone or an old project.
//
//   (no flag)   Add the files of the working tree
//   --history   Build the table again from git history first
//   --check     Fail if the table lacks a file of the working tree
//
// The first line has the hash of the rest. Each other line has three fields between tabs: a path,
// the releases that have it, and the git blob id of each of its versions. A path is marked `app:`
// for an existing app, and `package.json#…` for a field of package.json.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { hashOf } from "../src/files.ts";
import { withPackageFields } from "../src/update/record-hashes.ts";
import { ROOT, readTemplateFiles } from "./template-files.mjs";

const TABLE = "packages/cli/hashes.txt";
const FIRST_COMMIT = "28b9c10";
/** The releases before version tags. Their projects' files are found by running their own CLI. */
const OLD_RELEASES = { "1.0.0": "288a806", "1.1.0": "e014795", "1.2.0": "8440d88" };

process.chdir(ROOT);
const git = (...args) => execFileSync("git", args, { maxBuffer: 2 ** 28 });
const lines = (...args) =>
  String(git(...args))
    .split("\n")
    .filter(Boolean);
const rows = new Map();

function addHash(path, hash, release) {
  if (path === TABLE) return;
  if (!rows.has(path)) rows.set(path, { releases: new Set(), hashes: new Set() });
  rows.get(path).hashes.add(hash);
  if (release) rows.get(path).releases.add(release);
}

function addFiles(files, release, prefix = "") {
  for (const [path, content] of withPackageFields(files)) {
    if (path === "package.json" && (prefix || content.includes('"NAME"'))) continue;
    addHash(prefix + path.replace(/^src\//, ""), hashOf(content), release);
  }
}

function addCommit(commit, release) {
  for (const line of lines("ls-tree", "-r", commit)) {
    const [, hash, path] = /blob (\w+)\t(.*)/.exec(line);
    addHash(path, hash, release);
  }
  addFiles(new Map([["package.json", git("show", `${commit}:package.json`)]]), release);
}

const subsets = (items) =>
  items.reduce((all, item) => all.flatMap((set) => [set, [...set, item]]), [[]]);

/** Adds what an old release generated, for every combination of its options. */
async function addGenerated(release, commit) {
  const folder = mkdtempSync(join(tmpdir(), "release-"));
  execFileSync("tar", ["-x", "-C", folder], { input: git("archive", commit) });
  const paths = lines("ls-tree", "-r", "--name-only", commit);
  const template = new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
  const { plan, EXTRAS } = await import(pathToFileURL(join(folder, "scripts/init/plan.mjs")));
  const recipes = [
    ...new Set(paths.flatMap((path) => /^recipes\/(?!store)([^/]+)\//.exec(path)?.[1] ?? [])),
  ];
  const generate = (options) =>
    // Release 1.0.0 has other names for two options.
    plan(template, { name: "NAME", blank: !options.examples, added: options.with, ...options });

  for (const added of subsets([...recipes, ...Object.keys(EXTRAS)])) {
    for (const examples of [true, false]) {
      for (const source of release === "1.0.0" ? [undefined] : [undefined, "git+SOURCE"]) {
        const files = generate({ kind: "project", examples, with: added.toSorted(), source });
        // These hold the project's name, and are never compared as a whole.
        files.delete("server/index.ts");
        files.delete("package-lock.json");
        addFiles(files, release);
      }
    }
  }
  // Apps of later releases have hashes in their manifest.
  for (const added of release === "1.1.0" ? subsets([...recipes, "views"]) : []) {
    for (const root of ["", "src/"]) {
      for (const alias of ["@/", "~/", undefined]) {
        const app = { root, alias, path: "/api/mcp", packages: [] };
        addFiles(generate({ kind: "app", with: added, app }), release, "app:");
      }
    }
  }
  rmSync(folder, { recursive: true });
}

if (process.argv.includes("--history")) {
  for (const commit of lines("rev-list", `${FIRST_COMMIT}^..HEAD`)) addCommit(commit);
  for (const tag of lines("tag", "--list", "v*")) addCommit(tag, tag.slice(1));
  for (const [release, commit] of Object.entries(OLD_RELEASES)) {
    addCommit(commit, release);
    await addGenerated(release, commit);
  }
} else {
  for (const line of readFileSync(TABLE, "utf8").trim().split(/\r?\n/).slice(1)) {
    const [path, releases, hashes] = line
      .split("\t")
      .map((field, index) => (index ? new Set(field.match(/\S+/g)) : field));
    rows.set(path, { releases, hashes });
  }
}

const files = readTemplateFiles();
const { version } = JSON.parse(files.get("packages/core/package.json"));
for (const { releases } of rows.values()) releases.delete(version);
addFiles(files, version);

const sorted = (values) => [...values].sort().join(" ");
const body = [...rows.keys()]
  .sort()
  .map((path) => `${path}\t${sorted(rows.get(path).releases)}\t${sorted(rows.get(path).hashes)}\n`)
  .join("");
const table = `# ${hashOf(Buffer.from(body))}\n${body}`;
if (!process.argv.includes("--check")) writeFileSync(TABLE, table);
else if (table !== String(files.get(TABLE))) {
  console.error(`${TABLE} is out of date. Run npm run hashes, and commit the result.`);
  process.exitCode = 1;
}
