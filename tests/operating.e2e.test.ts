// `aroundCall`, the tool filter and aliases, on a production build with every recipe.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PROTOCOL_VERSIONS } from "@/packages/core/src/smoke/clients";
import { KEY, postInit } from "./support/app";
import { CHROMIUM, openPage, violationsIn } from "./support/browser";
import { startEntry, tempFolder } from "./support/processes";
import { folderOf, ROOT } from "./support/production";
import { openRecipes, smokeTestOf } from "./support/recipes";

const TEST_CHILD = `import("${ROOT}node_modules/@modelcontextprotocol/server/dist/index.mjs").then(async ({ McpServer }) => {
  const { StdioServerTransport } = await import("${ROOT}node_modules/@modelcontextprotocol/server/dist/stdio.mjs");
  const mcp = new McpServer({ name: "child", version: "1" });
  mcp.registerTool("bridged", {}, () => ({ content: [{ type: "text", text: "Ran" }] }));
  await mcp.connect(new StdioServerTransport());
});`;
const CALLS = {
  echo: { message: "hi" },
  say: { message: "hi" },
  count: { seconds: 0 },
  "sdk-hello": {},
  bridged: {},
};

const { origin, url, client, logs } = await openRecipes(
  "2026",
  { REST_API_URL: "http://127.0.0.1:1", NOTES_FOLDER: tempFolder(afterAll) },
  afterAll,
);
const smoke = smokeTestOf(url);

test.each([...PROTOCOL_VERSIONS, "stdio", "HTTP"])(
  "by %s, the hook runs exactly once for each kind of tool",
  async (route) => {
    const FIXTURE_HOOK_LOG = join(tempFolder(), "calls");
    const env = { FIXTURE_HOOK_LOG, TEST_CHILD, JOBS_FOLDER: tempFolder() };
    const isStdio = route === "stdio";
    const stdio =
      isStdio &&
      (await startEntry({
        command: process.execPath,
        args: [join(folderOf("recipes"), "scripts/stdio.mjs")],
        env,
      }));
    const web = !isStdio && (await openRecipes(route === "2025" ? route : "2026", env));
    const names = Object.keys(CALLS).slice(0, route === "HTTP" ? 3 : undefined);
    for (const name of names) {
      if (route === "HTTP") {
        expect(
          (
            await fetch(
              `${web.origin}/api/tools/${name}`,
              postInit(CALLS[name], { "x-api-key": KEY }),
            )
          ).status,
        ).toBe(200);
      } else {
        const result = await (isStdio
          ? stdio.callTool({ name, arguments: CALLS[name] })
          : web.call(name, CALLS[name]));
        expect(result.isError, name).toBeUndefined();
      }
    }
    const clientName = { 2026: "smoke-test", stdio: "desktop" }[route] ?? "node";
    expect(readFileSync(FIXTURE_HOOK_LOG, "utf8")).toBe(
      names.map((name) => `${name.replace("say", "echo")} ${clientName}\n`).join(""),
    );
    if (isStdio)
      expect((await stdio.listTools()).tools.map(({ name }) => name)).not.toContain("say");
  },
);

test("--against passes a tool that an alias stands for, and fails on one that is gone", async () => {
  const file = join(tempFolder(), "lists.json");
  expect(await smoke("--save", file)).toMatch(
    /list tools: \d+ found, [\d.]+ kB, roughly \d+ tokens.*PASS.*save the lists/s,
  );
  const saved = readFileSync(file, "utf8");
  writeFileSync(file, saved.replace('"name": "count"', '"name": "tally"'));
  expect(await smoke("--against", file)).toMatch(/PASS.*against the saved lists/);
  writeFileSync(file, saved.replace('"name": "count"', '"name": "lost"'));
  expect(await smoke("--against", file, "--save", file)).toMatch(
    /FAIL.*Tool lost: it is gone.*FAIL.*Nothing was saved/s,
  );
  expect(logs().filter(({ tool }) => ["count", "tally", "lost"].includes(tool))).toEqual([]);
});

test.skipIf(!CHROMIUM)("the page puts a visitor's choice into each client's snippet", async () => {
  const { page, problems } = await openPage(origin);
  await page.getByLabel("Read-only tools").check();
  await page.getByLabel("slow", { exact: true }).check();
  await page.getByRole("button", { name: "Update the snippets" }).click();
  await page.waitForURL(/toolsets/);
  const snippets = await page.locator("#connect pre").allTextContents();
  expect(snippets.length).toBeGreaterThan(8);
  for (const snippet of snippets) expect(snippet).toContain("/api/mcp?readonly=true&toolsets=slow");
  expect([await violationsIn(page), problems]).toEqual([[], []]);
});

test("an alias keeps its tool's view, under the old name and in no list", async () => {
  const { contents } = await client.readResource({ uri: "ui://displayed/old.html" });
  expect(contents[0].text).toContain('data-tool="displayed"');
  expect(JSON.stringify(await client.listResourceTemplates())).not.toContain("displayed");
});

test("--against fails on a saved view that can no longer be read", async () => {
  const file = join(tempFolder(), "lists.json");
  await smoke("--save", file);
  writeFileSync(file, readFileSync(file, "utf8").replaceAll("ui://shown/", "ui://gone/"));
  expect(await smoke("--against", file)).toMatch(/FAIL.*Tool shown: its view ui:\/\/gone\//);
});
