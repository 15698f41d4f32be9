// Has the official Inspector, an independent host, show the server's first view and call back.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { server as definition } from "@/server";
import { CHROMIUM } from "./support/chromium";
import { build, buildCore, folderOf, freePort, start } from "./support/production";

async function until(what, check) {
  for (let tries = 0; !(await check()); tries++) {
    assert.ok(tries < 600, `Gave up waiting for ${what}.`);
    await sleep(500);
  }
}

const tool = [...definition.tools.values()].find(({ resources }) => resources.length > 0);
assert.ok(tool, "No tool has a view.");
await buildCore();
await build("inspector");
const [server, port, token] = [await start("inspector"), await freePort(), crypto.randomUUID()];
const inspector = spawn(
  "npx",
  ["-y", "-p", "node@24", "-p", "@modelcontextprotocol/inspector@2.12", "mcp-inspector"],
  {
    detached: true,
    stdio: ["ignore", "ignore", "inherit"],
    env: {
      ...process.env,
      HOST: "127.0.0.1",
      CLIENT_PORT: String(port),
      MCP_INSPECTOR_API_TOKEN: token,
      MCP_AUTO_OPEN_ENABLED: "false",
      MCP_INSPECTOR_SECRET_STORE: "memory",
      MCP_CATALOG_PATH: `${folderOf("inspector")}/catalog.json`,
    },
  },
);
const browser = await chromium.launch({ executablePath: CHROMIUM });
try {
  const origin = `http://127.0.0.1:${port}`;
  await until("the Inspector", () => fetch(origin).catch(() => false));
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.route(
    ({ hostname }) => !["127.0.0.1", "localhost"].includes(hostname),
    (route) => route.abort(),
  );
  const appArgs = Buffer.from(JSON.stringify(tool.listing._meta.examples?.[0] ?? {})).toString(
    "base64url",
  );
  const query = {
    serverUrl: server.url,
    autoConnect: token,
    openApp: tool.name,
    appArgs,
    autoOpen: token,
  };
  await page.goto(`${origin}/?${new URLSearchParams(query)}`);
  const buttons = async () =>
    (
      await Promise.all(
        page.frames().map((frame) =>
          frame
            .locator("main[data-tool] button")
            .all()
            .catch(() => []),
        ),
      )
    ).flat();
  await until("the view", async () => (await buttons()).length > 0);
  const calls = () => server.logs().filter((line) => line.tool && line.outcome === "ok").length;
  const before = calls();
  await (await buttons())[0].click();
  await until("a call from the view", () => calls() > before);
  const path = `${folderOf("inspector")}/view.png`;
  await page.screenshot({ path });
  console.log(`The Inspector showed the view of ${tool.name}, and it called back. See ${path}.`);
} finally {
  await browser.close();
  process.kill(-inspector.pid);
  await server.stop();
}
