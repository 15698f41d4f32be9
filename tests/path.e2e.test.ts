import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { postInit, rpc } from "./support/app";
import { CHROMIUM, openPage, openTool, run } from "./support/browser";
import { tempFolder } from "./support/processes";
import { folderOf, node, start } from "./support/production";

// This build has its route at /api/mcp. tests/sign-in.e2e.test.ts signs in there.
const server = await start("recipes");
afterAll(server.stop);
const endpoint = `${server.origin}/api/mcp`;

test.each(["/", "/mcp", "/sse"])("a client that posts to %s is told the endpoint", async (path) => {
  const response = await fetch(server.origin + path, postInit(rpc("ping")));
  expect([response.status, (await response.json()).endpoint]).toEqual([404, endpoint]);
});

test("connect and the smoke test add the path to an origin", async () => {
  const config = join(tempFolder(), "mcp.json");
  const script = (...args) => node(["--import=tsx", ...args], { cwd: folderOf("recipes") });
  await script("scripts/connect.ts", "cursor", server.origin, "--config", config);
  expect(JSON.parse(readFileSync(config, "utf8")).mcpServers.recipes.url).toBe(endpoint);
  expect((await script("scripts/test-streamable-http-client.ts", server.origin)).stdout).toMatch(
    new RegExp(`Testing ${endpoint}\\n.*PASS.*2026 connect`, "s"),
  );
});

test.skipIf(!CHROMIUM)("the page shows it, and the playground calls it", async () => {
  const { page } = await openPage(server.origin);
  expect(await page.locator("header code").innerText()).toBe(endpoint);
  const tool = await openTool(page, "echo");
  await tool.getByLabel("message").fill("moved");
  expect(await run(tool)).toBe("Tool echo: moved");
});
