// An app gets the plumbing as a tarball in its own repository, as the package is on no registry.
import { execSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TEMPLATE, versionOf } from "./template.mjs";
import { write } from "./write.mjs";

/** @typedef {import("./files.mjs").Files} Files */

export const CORE = "@next-mcp-starter/core";
const TARBALLS = "vendor/next-mcp-starter-core-";
const SOURCES =
  /^(core|lib|components|recipes|docs|scripts\/smoke)\/|^scripts\/[^/]+$|^(app\/globals\.css|package-lock\.json|CHANGELOG\.md)$/;

/**
 * Named for its sources, as a tarball that changed under one name would fail a lock's check.
 * @type {(template: Files) => string}
 */
export function tarballPath(template) {
  const paths = [...template.keys()].filter((path) => SOURCES.test(path)).sort();
  const lines = paths.map((path) => `${path} ${hash("sha256", template.get(path) ?? "")}`);
  return `${TARBALLS}${versionOf(template)}-${hash("sha256", lines.join("\n")).slice(0, 8)}.tgz`;
}

/**
 * Leaves this template's tarball in the files, and no other. A dry run builds nothing.
 * @type {(files: Files, template: Files, dryRun: boolean) => void}
 */
export function putTarball(files, template, dryRun) {
  const wanted = tarballPath(template);
  const manifest = String(files.get("package.json"));
  for (const path of files.keys()) {
    if (path.startsWith(TARBALLS) && path !== wanted && !manifest.includes(path))
      files.delete(path);
  }
  if (!files.has(wanted)) files.set(wanted, dryRun ? Buffer.from(wanted) : buildTarball(template));
}

/** @type {(template: Files) => Buffer} */
function buildTarball(template) {
  console.log(`Building ${CORE}, which may take a minute…\n`);
  const cwd = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  // What npx, pnpm or Yarn has set for itself would steer npm.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_OPTIONS|npm_config_(local_prefix|package|call))$/.test(name),
  );
  const env = /** @type {NodeJS.ProcessEnv} */ (Object.fromEntries(inherited));
  /** @type {(command: string) => string} */
  const run = (command) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
  try {
    write(cwd, template);
    const installed = join(TEMPLATE, "node_modules");
    if (existsSync(join(installed, "typescript")))
      symlinkSync(installed, join(cwd, "node_modules"), "junction");
    else run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
    run("node core/build.mjs .built");
    return readFileSync(join(cwd, run("npm pack --silent ./.built")));
  } catch (error) {
    const { message, stdout = "" } = /** @type {Error & { stdout?: string }} */ (error);
    throw new Error(`${CORE} could not be built, so nothing was changed. ${message}\n${stdout}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
