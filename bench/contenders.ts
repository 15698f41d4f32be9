import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { build, buildCopy, copyProject, folderOf, start } from "../tests/support/production";

export const KEY = "bench-key-0123456789";
export const SETTINGS = {
  MCP_API_KEY: KEY,
  // The limiter counts every message, and never refuses one.
  MCP_RATE_LIMIT: "1000000000",
  MCP_USE_ANONYMIZED_TELEMETRY: "false",
};

/** The commit of release 1.2.0. */
export const RELEASE = "8440d88";
const CORE = "@next-mcp-starter/core";

const read = (path) => readFileSync(path, "utf8");
const skipTypeCheck = (config) =>
  read(config).replace("poweredByHeader:", "typescript: { ignoreBuildErrors: true }, $&");
const NO_TYPE_CHECK = { "next.config.ts": skipTypeCheck("next.config.ts") };
const BENCH_SERVER = {
  "server/index.ts": read("bench/ours.ts"),
  "server/tools.ts": read("bench/tools.ts"),
};
const TEMPLATE = { ...NO_TYPE_CHECK, ...BENCH_SERVER };
/** A Next app with no pages, and none of the template's start-up code, proxy or config. */
const BARE_APP = {
  app: null,
  "proxy.ts": null,
  "instrumentation.ts": null,
  "next.config.ts": "export default { typescript: { ignoreBuildErrors: true } };",
};

const BUILDERS = {
  shipped: (app) => build(app),
  ours: (app) => build(app, TEMPLATE),
  awkward: (app) =>
    build(app, { ...NO_TYPE_CHECK, "server/index.ts": read("bench/awkward-server.ts") }),
  installed: (app) => buildWithPackage(app, TEMPLATE),
  "route-only": (app) =>
    buildWithPackage(app, {
      ...BARE_APP,
      ...BENCH_SERVER,
      "app/mcp/route.ts": read("packages/cli/templates/app/app/mcp/route.ts"),
    }),
  release: buildRelease,
  "schemas-once": (app) => buildPeer(app, "peers", "schemasOnce()"),
  "stock-two": (app) => buildPeer(app, "peers", "schemasOnce(2)"),
  "mcp-use": (app) => buildPeer(app, "external/mcp-use", "mcpUse()"),
};
const built = new Set();

/** Builds each of these contenders, unless this run has built it already. */
export async function buildContenders(...names) {
  for (const name of names) {
    if (built.has(name)) continue;
    console.log(`Building ${name}…`);
    await BUILDERS[name](`bench-${name}`);
    removeInheritedHooks(folderOf(`bench-${name}`));
    built.add(name);
  }
}

/** Turbopack builds the repository's instrumentation.ts and proxy.ts into a copy that has neither. */
function removeInheritedHooks(folder) {
  if (existsSync(join(folder, "instrumentation.ts"))) return;
  const output = join(folder, ".next/server");
  for (const name of readdirSync(output)) {
    if (/^(instrumentation|middleware)(\.|$)/.test(name))
      rmSync(join(output, name), { recursive: true });
  }
}

function buildPeer(app, module, call) {
  return build(app, {
    ...BARE_APP,
    "next.config.ts": `export default {
      typescript: { ignoreBuildErrors: true },
      // mcp-use names this optional package for proxying, which is not used here.
      turbopack: { resolveAlias: { "@mcp-use/client": "zod" } },
    };`,
    "app/mcp/route.ts": `import * as peers from "../../../../bench/${module}";
      export const dynamic = "force-dynamic";
      export const POST = peers.${call};`,
  });
}

/** Installs the runtime as a project has it: packed, and then unpacked into node_modules. */
function buildWithPackage(app, files) {
  const folder = copyProject(app, files);
  const target = join(folder, "node_modules", CORE);
  mkdirSync(target, { recursive: true });
  const args = ["pack", "-w", "packages/core", "--silent", "--pack-destination", folder];
  const tarball = join(folder, execFileSync("npm", args, { encoding: "utf8" }).trim());
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1", "-C", target]);
  return buildCopy(app);
}

/** The release's template from git history, with the same tools and the same dependencies as ours. */
function buildRelease(app) {
  const folder = folderOf(app);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "--exclude=package-lock.json", "-C", folder], { input });
  for (const [path, text] of Object.entries(BENCH_SERVER))
    writeFileSync(join(folder, path), text.replace(CORE, "@/lib/mcp"));
  const config = join(folder, "next.config.ts");
  writeFileSync(config, skipTypeCheck(config));
  return buildCopy(app);
}

/** Logs go to a real file, so that writing them is paid for. */
export async function startContender(name, env = {}) {
  await buildContenders(name);
  const logTo = openSync(`${folderOf(`bench-${name}`)}/output.log`, "a");
  return start(`bench-${name}`, { ...SETTINGS, ...env }, { logTo });
}
