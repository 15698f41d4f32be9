import { openSync, readFileSync } from "node:fs";
import { build, folderOf, start } from "../tests/support/production";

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

/** Logs go to a real file, so that writing them is paid for. */
export function startContender(name, env = {}) {
  const logTo = openSync(`${folderOf(`bench-${name}`)}/output.log`, "a");
  return start(`bench-${name}`, { ...SETTINGS, ...env }, { logTo });
}
