#!/usr/bin/env node
// Runs the CLI in packages/cli. In a clone, it builds the CLI first if the build is missing or stale.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const dist = join(root, "packages/cli/dist");

// The packed template has only the build.
if (existsSync(join(root, "packages/cli/scripts/template-files.mjs"))) {
  const { fingerprint, readTemplateFiles } = await import(
    "../../packages/cli/scripts/template-files.mjs"
  );
  const files = readTemplateFiles();
  const stamp = join(dist, "fingerprint");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== fingerprint(files)) build(files);
}
await import("../../packages/cli/dist/index.js");

/** Builds in place if the clone is installed, and otherwise in a temporary copy. */
function build(files) {
  if (existsSync(join(root, "node_modules/@clack/prompts"))) {
    if (runStep("Building the CLI", "node scripts/build-packages.mjs", root).status === 0) return;
  }
  const copy = mkdtempSync(join(tmpdir(), "next-mcp-starter-"));
  for (const [path, content] of files) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), content);
  }
  const install = `npm ${files.has("package-lock.json") ? "ci" : "install"} --include=dev --ignore-scripts --no-audit --no-fund`;
  let result = runStep(
    "Installing what the CLI needs to build (once, about a minute)",
    install,
    copy,
  );
  if (result.status === 0)
    result = runStep("Building the CLI", "node scripts/build-packages.mjs", copy);
  if (result.status === 0) {
    rmSync(dist, { recursive: true, force: true });
    cpSync(join(copy, "packages/cli/dist"), dist, { recursive: true });
  }
  rmSync(copy, { recursive: true, force: true });
  if (result.status === 0) return;
  console.error(
    `The CLI could not be built, so nothing was changed.\n${result.stdout}${result.stderr}`,
  );
  process.exit(1);
}

function runStep(title, command, cwd) {
  process.stderr.write(`${title}… `);
  // Variables that npx, pnpm or Yarn set for their own use would change how npm behaves.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_OPTIONS|npm_config_(local_prefix|package|call))$/.test(name),
    ),
  );
  const result = spawnSync(command, { cwd, env, shell: true, encoding: "utf8" });
  process.stderr.write(result.status === 0 ? "done\n" : "failed\n");
  return result;
}
