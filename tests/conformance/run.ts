import { spawnSync } from "node:child_process";
import { build, buildCore, filesIn, ROOT, start } from "../support/production";

// The suite needs Node 22, so it is fetched with a Node of its own and is no dependency of ours.
const SUITE =
  "npx -y -p node@24 -p @modelcontextprotocol/conformance@0.2.0-alpha.12 conformance server";

// Jobs refuse anonymous callers, and the suite sends no key.
const guards = `import { builtInGuards, type Guard } from "@next-mcp-starter/core/http";
  export const guards: Guard[] = [...builtInGuards, ({ caller }) => void Object.assign(caller, { kind: "key" })];`;

await buildCore();
await build("conformance", {
  ...Object.fromEntries(
    Object.entries(filesIn("recipes")).map(([path, text]) => [`server/${path}`, text]),
  ),
  "server/index.ts": 'export { server } from "@/tests/conformance/server";',
  "app/guards.ts": guards,
});
const { url, stop } = await start(
  "conformance",
  {
    MCP_API_KEY: "",
    MCP_OAUTH_ISSUER: "",
    MCP_OAUTH_AUDIENCE: "",
    MCP_RATE_LIMIT: "100000",
    MCP_REDIS_URL: "",
    REDIS_URL: "",
  },
  { logTo: "ignore" },
);
// The suite does not score the extensions with the rest, so each is run by name. Its scenario
// tasks-status-notifications is left out, as it runs no check.
const EXTENSIONS = [
  ...["directory", "enumeration", "manifest"].map((name) => `sep-2640-skills-${name}`),
  ...`lifecycle capability-negotiation wire-fields request-state-removal request-headers
    dispatch-and-envelope required-task-error mrtr-composition mrtr-input`
    .split(/\s+/)
    .map((name) => `tasks-${name}`),
];
const expected = "--expected-failures tests/conformance/expected-failures.yml";
const codes = [
  ...EXTENSIONS.map((name) => `--scenario ${name} ${expected}`),
  `--requirements 2025-11-25 ${expected}`,
  "--requirements 2026-07-28",
].map(
  (flags) =>
    spawnSync(`${SUITE} --url ${url} ${flags}`, { cwd: ROOT, shell: true, stdio: "inherit" })
      .status,
);
await stop();
process.exit(codes.every((code) => code === 0) ? 0 : 1);
