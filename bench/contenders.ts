import { execFileSync } from "node:child_process";
import { openSync, readFileSync, rmSync } from "node:fs";
import { CORE } from "../scripts/init/core-package.mjs";
import { withPackageImports } from "../scripts/init/plan-app.mjs";
import { build, filesIn, folderOf, start } from "../tests/support/production";

export const KEY = "bench-key-0123456789";
export const SETTINGS = {
  MCP_API_KEY: KEY,
  // The limiter counts every message, and never refuses one.
  MCP_RATE_LIMIT: "1000000000",
  MCP_USE_ANONYMIZED_TELEMETRY: "false",
};

// Each peer is a Next app of its own with one route, and none of our start-up code or proxy.
const PEERS = {
  "schemas-once": ["peers", "schemasOnce()"],
  "mcp-use": ["external/mcp-use", "mcpUse()"],
  "stock-two": ["peers", "schemasOnce(2)"],
};

export async function buildContenders() {
  const config = readFileSync("next.config.ts", "utf8").replace(
    "poweredByHeader:",
    "typescript: { ignoreBuildErrors: true }, poweredByHeader:",
  );
  await build("bench-shipped");
  await build("bench-ours", {
    "next.config.ts": config,
    "server/index.ts": readFileSync("bench/ours.ts", "utf8"),
    "server/tools.ts": readFileSync("bench/tools.ts", "utf8"),
  });
  await build("bench-awkward", {
    "next.config.ts": config,
    "server/index.ts": readFileSync("bench/awkward-server.ts", "utf8"),
  });
  for (const [name, [module, call]] of Object.entries(PEERS)) {
    await build(`bench-${name}`, {
      app: null,
      "proxy.ts": null,
      "instrumentation.ts": null,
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
}

/** An app with one route, twice: with the plumbing as source, and as the package. */
export async function buildApps() {
  const read = (path) => readFileSync(path, "utf8");
  const route = read("scripts/init/overlay/app/app/mcp/route.ts");
  const app = {
    app: null,
    server: null,
    "proxy.ts": null,
    "instrumentation.ts": null,
    "next.config.ts": "export default { typescript: { ignoreBuildErrors: true } };",
  };
  await build("bench-source", {
    ...app,
    "core/page.ts": "export const withPage = (_server, route) => route;",
    "app/mcp/route.ts": route.replace(`${CORE}/page`, "@/core/page").replace(CORE, "@/lib/mcp"),
    "server/index.ts": read("bench/ours.ts"),
    "server/tools.ts": read("bench/tools.ts"),
  });
  rmSync(folderOf("core"), { recursive: true, force: true });
  execFileSync(process.execPath, ["core/build.mjs", folderOf("core")]);
  const installed = Object.entries(filesIn(".scratch/core"));
  await build("bench-package", {
    ...app,
    ...Object.fromEntries(installed.map(([path, text]) => [`node_modules/${CORE}/${path}`, text])),
    "app/mcp/route.ts": route,
    "server/index.ts": withPackageImports(read("bench/ours.ts")),
    "server/tools.ts": withPackageImports(read("bench/tools.ts")),
  });
}

/** Logs go to a real file, so that writing them is paid for. */
export function startContender(name, env = {}) {
  const logTo = openSync(`${folderOf(`bench-${name}`)}/output.log`, "a");
  return start(`bench-${name}`, { ...SETTINGS, ...env }, { logTo });
}
