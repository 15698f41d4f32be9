import { spawnSync } from "node:child_process";
import { build, ROOT, start } from "../support/production";

// The suite needs Node 22, so it is fetched with a Node of its own and is no dependency of ours.
const SUITE =
  "npx -y -p node@24 -p @modelcontextprotocol/conformance@0.2.0-alpha.12 conformance server";

await build("conformance", {
  "server/index.ts": 'export { server } from "@/tests/conformance/server";',
});
const { url, stop } = await start(
  "conformance",
  { MCP_API_KEY: "", MCP_OAUTH_ISSUER: "", MCP_OAUTH_AUDIENCE: "", MCP_RATE_LIMIT: "100000" },
  { logTo: "ignore" },
);
const codes = [
  "--requirements 2025-11-25 --expected-failures tests/conformance/expected-failures.yml",
  "--requirements 2026-07-28",
].map(
  (flags) =>
    spawnSync(`${SUITE} --url ${url} ${flags}`, { cwd: ROOT, shell: true, stdio: "inherit" })
      .status,
);
await stop();
process.exit(codes.every((code) => code === 0) ? 0 : 1);
