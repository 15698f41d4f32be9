#!/usr/bin/env node
// Plain JavaScript with no imports from packages, because npx installs no dev dependencies.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const USAGE =
  "Usage: next-mcp-starter <folder>\n\nMakes a new MCP server project in a new or empty folder.";
const TEMPLATE = fileURLToPath(new URL("../..", import.meta.url));
const ONLY_OURS = /^scripts[\\/]init\b|^docs[\\/]performance\.md$/;

const [folder, ...extra] = process.argv.slice(2);
if (folder === "--help" || folder === "-h") {
  console.log(USAGE);
} else if (!folder || folder.startsWith("-") || extra.length > 0) {
  console.error(USAGE);
  process.exitCode = 2;
} else {
  try {
    create(folder);
  } catch (error) {
    console.error(/** @type {Error} */ (error).message);
    process.exitCode = 1;
  }
}

/** @param {string} folder */
function create(folder) {
  const target = resolve(folder);
  if (existsSync(target) && readdirSync(target).some((name) => name !== ".DS_Store")) {
    throw new Error(`${target} is not empty, so nothing was written. Choose a new folder.`);
  }
  const name = nameFor(basename(target));
  const { bin, files, ...manifest } = JSON.parse(read("package.json"));
  const { prepare, bench, ...scripts } = manifest.scripts;
  const lock = JSON.parse(read("package-lock.json"));
  lock.name = name;
  lock.packages[""] = { ...lock.packages[""], name, bin: undefined };

  mkdirSync(target, { recursive: true });
  /** @type {(source: string) => boolean} */
  const filter = (source) => !ONLY_OURS.test(relative(TEMPLATE, source));
  for (const path of files)
    cpSync(join(TEMPLATE, path), join(target, path), { recursive: true, filter });

  /** @type {(path: string, text: string) => void} */
  const write = (path, text) => writeFileSync(join(target, path), text);
  write(
    "package.json",
    `${JSON.stringify({ ...manifest, name, description: undefined, scripts }, null, 2)}\n`,
  );
  write("package-lock.json", `${JSON.stringify(lock, null, 2)}\n`);
  write(".gitignore", read(".gitignore").replace(/^scripts\/init.*\r?\n/m, ""));
  write("server/index.ts", read("server/index.ts").replace(/name: ".*?"/, `name: "${name}"`));
  for (const page of ["README.md", "docs/testing.md"]) {
    const text = read(page)
      .replace(/<!-- template -->.*?<!-- \/template -->\s*/gs, "")
      .replace(/^\|.*performance\.md.*\r?\n/m, "");
    write(page, text.replace(`# ${manifest.name}`, `# ${name}`));
  }

  const git = spawnSync("git", ["init", "--quiet", "--initial-branch=main"], { cwd: target });
  if (git.status !== 0) console.log("git could not be run, so there is no repository yet.");
  const path = folder.replaceAll("'", "'\\''");
  console.log(`Made ${name} in ${target}. Next:

  cd ${/^[\w./-]+$/.test(path) ? path : `'${path}'`}
  npm ci && npm run dev

Then, in another terminal there:

  npm run connect -- cursor`);
}

/**
 * Clients put the server's name before each tool's, and limit the two together.
 * @param {string} folder
 * @returns {string}
 */
function nameFor(folder) {
  const letters = folder.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    letters
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 30)
      .replace(/^-|-$/g, "") || "mcp-server"
  );
}

/**
 * @param {string} path
 * @returns {string}
 */
function read(path) {
  if (existsSync(join(TEMPLATE, path))) return readFileSync(join(TEMPLATE, path), "utf8");
  const packed = join(TEMPLATE, "scripts/init/packed.json");
  if (existsSync(packed)) return JSON.parse(readFileSync(packed, "utf8"))[path];
  throw new Error(`This package has no ${path}. Pack it again, without --ignore-scripts.`);
}
