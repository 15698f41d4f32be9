import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { connect, PROTOCOL_VERSIONS } from "@/packages/core/src/smoke/clients";
import { postInit, rpc } from "./support/app";
import { CHROMIUM, openPage, openTool, run } from "./support/browser";
import { startEntry } from "./support/processes";
import { folderOf, start } from "./support/production";

const server = await start("extended");
afterAll(server.stop);
const get = (path, init) => fetch(server.origin + path, init);
const BROWSER = { headers: { accept: "text/html,*/*" } };

describe("what setup registers", () => {
  async function expectServed(client) {
    const { tools } = await client.listTools();
    const text = async (uri) => (await client.readResource({ uri })).contents[0].text;
    expect((await client.callTool({ name: "sdk-add", arguments: { a: 1 } })).content[0].text).toBe(
      "2",
    );
    expect((await client.callTool({ name: "write" })).content[0].text).toBe("Written");
    expect((await client.callTool({ name: "sdk-app" })).content[0].text).toBe("App");
    expect(await text("sdk://file")).toBe("From the SDK");
    const viewOf = (name) => text(tools.find((tool) => tool.name === name)._meta.ui.resourceUri);
    expect(await viewOf("sdk-app")).toBe("<p>App</p>");
    expect(await viewOf("probe")).toContain("First edition");
  }

  test.each(PROTOCOL_VERSIONS)("is served beside ours to a %s client", async (era) => {
    const { client } = await connect(era, new URL(server.url), fetch);
    onTestFinished(() => client.close());
    await expectServed(client);
  });

  test("is served over stdio", async () => {
    const args = [join(folderOf("extended"), "scripts/stdio.mjs")];
    await expectServed(await startEntry({ command: process.execPath, args }));
  });

  test("is on the page, unlike what allow hides", async () => {
    const page = await (await get("/")).text();
    expect(
      ["tool-sdk-add", "resource-sdk-file", "tool-hidden"].map((id) => page.includes(`id="${id}"`)),
    ).toEqual([true, true, false]);
    expect(page).not.toContain("Add your own tool");
  });
});

describe("it is a Next app", () => {
  test("a second page has the usual headers", async () => {
    expect(Object.fromEntries((await get("/second")).headers)).toMatchObject({
      "x-frame-options": "DENY",
      "x-content-type-options": "nosniff",
      "strict-transport-security": expect.any(String),
    });
  });

  test("a catch-all page and not-found.tsx work, and a client still gets JSON", async () => {
    expect(await (await get("/docs/a", BROWSER)).text()).toContain("A catch-all page");
    const missing = await get("/nothing", BROWSER);
    expect([missing.status, await missing.text()]).toEqual([
      404,
      expect.stringContaining("Our own 404"),
    ]);
    for (const [path, init] of [
      ["/sse"],
      ["/.well-known/openid-configuration"],
      ["/", postInit(rpc("ping"))],
    ]) {
      expect(await (await get(path, init)).json()).toMatchObject({ endpoint: server.url });
    }
  });

  test("ChatGPT's domain token is served as text", async () => {
    const response = await get("/.well-known/openai-apps-challenge");
    expect([response.headers.get("content-type"), await response.text()]).toEqual([
      "text/plain",
      "token-123\n",
    ]);
  });

  test.skipIf(!CHROMIUM)(
    "a Server Action, an inline style and next/script work on the page",
    async () => {
      const { page, problems } = await openPage(server.origin);
      expect(await page.locator("#own").evaluate((form) => getComputedStyle(form).paddingTop)).toBe(
        "33px",
      );
      await page.locator("body[data-script=ran]").waitFor();
      await page.getByRole("button", { name: "Save" }).click();
      await page.waitForURL("**/second?saved=hello");
      expect(problems).toEqual([]);
    },
  );
});

test.skipIf(!CHROMIUM)("the playground copes with unions, tuples, null and recursion", async () => {
  const { page, problems } = await openPage(server.origin);
  expect(JSON.parse(await run(await openTool(page, "odd-shapes")))).toEqual({
    id: "7",
    pair: ["a", 1],
    count: null,
    tree: { children: [{ children: [] }] },
  });
  expect(JSON.parse(await run(await openTool(page, "either")))).toEqual({ b: 2 });
  expect(problems).toEqual([]);
});

test.skipIf(!CHROMIUM)("a health check that failed is tried again", async () => {
  const { page } = await openPage(server.origin);
  await page.route("**/health", (route) => route.abort(), { times: 1 });
  await page.reload();
  await page.getByText("Not answering").waitFor();
  await expect
    .poll(() => page.locator("header").getByRole("status").innerText())
    .toMatch(/^Online/);
});
