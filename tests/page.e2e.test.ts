import { execFile } from "node:child_process";
import { get } from "node:http";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { createLocalContext } from "@/packages/core/src/call/context";
import { getCatalog } from "@/packages/core/src/protocol/catalog";
import { connect } from "@/packages/core/src/smoke/clients";
import { server as product } from "@/server";
import { KEY } from "./support/app";
import { CHROMIUM, openPage, openTool, run, violationsIn } from "./support/browser";
import { start } from "./support/production";

const server = await start("fixture");
afterAll(server.stop);
const MARKUP = `<img src=x onerror="alert(1)"><b>it's $HOME</b>`;

async function startWith(app, settings) {
  const started = await start(app, settings);
  onTestFinished(started.stop);
  return started;
}
const html = (origin, headers = {}) =>
  new Promise((resolve) =>
    get(origin, { headers }, async (response) =>
      resolve(Buffer.concat(await response.toArray()).toString()),
    ),
  );
const withoutScripts = (text) =>
  text.replace(/<script.*?<\/script>|<\/?(span|wbr)[^>]*>|<!-- -->/gs, "");

describe("the served HTML", () => {
  test.skipIf(product.verifyToken)(
    "has every client's steps and your whole catalogue",
    async () => {
      const { origin, url } = await startWith("product");
      const page = withoutScripts(await html(origin));
      const { tools, resources, prompts } = await getCatalog(createLocalContext(product));
      const names = [...tools, ...prompts].map(({ name }) => name);
      for (const text of [
        ...names,
        ...resources.map(({ uri }) => uri).filter((uri) => !uri.startsWith("ui:")),
        `codex mcp add ${product.name} --url ${url}`,
        "mcp-remote",
        "need a public URL",
      ]) {
        expect(page).toContain(text);
      }
      expect(page.match(/role="tabpanel"/g)).toHaveLength(11);
    },
  );

  test.skipIf(product.verifyToken || !product.icons)(
    "and the server's own description name icons and a link preview that exist",
    async () => {
      const { origin, url } = await startWith("product");
      const { client } = await connect("2025", new URL(url), fetch);
      const { title, icons, websiteUrl } = client.getServerVersion();
      expect([title, websiteUrl]).toEqual([product.title, origin]);
      for (const tool of (await client.listTools()).tools)
        expect(tool.annotations.title).toBe(tool.title);
      const preview = /property="og:image" content="(.*?)"/.exec(await html(origin))[1];
      const types = [icons[0].src, preview, `${origin}/favicon.ico`].map(async (link) =>
        (await fetch(link)).headers.get("content-type"),
      );
      expect(await Promise.all(types)).toEqual(["image/png", "image/png", "image/x-icon"]);
    },
  );

  test("comes with a strict content security policy and the usual headers", async () => {
    const { headers } = await fetch(server.origin);
    expect(headers.get("content-security-policy")).toMatch(
      /^default-src 'self'; script-src 'self' 'nonce-[^']+' 'strict-dynamic'; style-src 'self' 'unsafe-inline';.*frame-ancestors 'none'/,
    );
    expect(headers.get("content-security-policy")).not.toMatch(/script-src[^;]*unsafe/);
    expect(Object.fromEntries(headers)).toMatchObject({
      "x-content-type-options": "nosniff",
      "x-frame-options": "DENY",
      "referrer-policy": "same-origin",
    });
  });

  test.each([
    ["mcp.example.com", "https://mcp.example.com/mcp"],
    ["a.example;reboot", "http://localhost:3030/mcp"],
    ["$(reboot).example", "http://localhost:3030/mcp"],
  ])("for the host %s shows %s", async (host, url) => {
    const page = withoutScripts(
      await html(server.origin, {
        host,
        "x-forwarded-proto": "https",
        "x-forwarded-host": "forged.example",
      }),
    );
    expect(page).toContain(`--url ${url}`);
    expect(page).not.toMatch(/reboot|forged/);
  });

  test("on a Vercel preview shows production's URL, and says so", async () => {
    const { origin } = await startWith("fixture", {
      VERCEL: "1",
      VERCEL_ENV: "preview",
      VERCEL_PROJECT_PRODUCTION_URL: "mcp.example.com",
    });
    expect(await html(origin)).toMatch(/https:\/\/mcp\.example\.com\/mcp.*This is a preview/s);
  });

  test("loads under 30 kB of gzipped JavaScript above Next's own", async () => {
    const scripts = async (path) =>
      [...(await html(server.origin + path)).matchAll(/<script src="([^"]+)"/g)].map(
        ([, src]) => src,
      );
    const baseline = await scripts("/_not-found");
    const own = (await scripts("/")).filter((src) => !baseline.includes(src));
    const sizes = await Promise.all(
      own.map(async (src) => gzipSync(await html(server.origin + src)).length),
    );
    expect([baseline.length > 0, own.length > 0]).toEqual([true, true]);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(30_000);
  });
});

describe.skipIf(!CHROMIUM)("in Chromium", () => {
  test("a visitor switches clients, copies a snippet, runs tools and sees an error", async () => {
    const { page, problems, clipboard } = await openPage(server.origin);
    await page.getByRole("tab", { name: "Zed" }).click();
    await page.getByRole("tabpanel").getByRole("button", { name: "Copy" }).click();
    expect(JSON.parse(await clipboard())).toEqual({
      context_servers: { fixture: { url: server.url } },
    });

    const echo = await openTool(page, "echo");
    await echo.getByLabel("message").fill(MARKUP);
    expect(await run(echo)).toBe(`Tool echo: ${MARKUP}`);
    expect(await page.locator("main img, main b").count()).toBe(0);
    await echo.getByRole("button", { name: "Copy as curl" }).click();
    const { stdout } = await promisify(execFile)("sh", ["-c", await clipboard()], {
      env: { PATH: process.env.PATH },
    });
    expect(JSON.parse(stdout).result.content[0].text).toBe(`Tool echo: ${MARKUP}`);

    expect(await run(await openTool(page, "refuse"))).toBe(
      "No such order.\nHint: List the orders first.",
    );
    const args = { count: 3, flag: true, size: "large", tags: ["a", "b"], nested: { ids: [1] } };
    expect(JSON.parse(await run(await openTool(page, "mirror")))).toEqual({ args });
    const picture = await openTool(page, "picture");
    await run(picture);
    await expect.poll(() => picture.locator("img").evaluate((image) => image.naturalWidth)).toBe(1);
    expect(problems).toEqual([]);
  });

  test("resources are read and prompts filled in, and a link opens each", async () => {
    const { page, problems } = await openPage(server.origin, {}, "#resource-fixture-how-");
    const resource = page.locator("#resource-fixture-how-");
    await resource.getByLabel("how").fill("a b/c");
    expect(await run(resource, "Read")).toBe("Went a b/c");
    await page.goto(`${server.origin}/#prompt-behave`);
    const prompt = page.locator("#prompt-behave");
    await prompt.getByLabel("how").fill("well");
    expect(await run(prompt, "Get")).toBe("Went well");
    await page.goto(`${server.origin}/#client-zed`);
    expect(await page.getByRole("link", { name: "Link to Zed" }).getAttribute("href")).toBe(
      "#client-zed",
    );
    expect(problems).toEqual([]);
  });

  test("on a phone, no word of a path or a URL is broken", async () => {
    const { page } = await openPage(server.origin, { viewport: { width: 360, height: 800 } });
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      const broken = await page.evaluate(() => {
        const [found, walker] = [
          [],
          document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT),
        ];
        while (walker.nextNode()) {
          for (const { 0: word, index } of walker.currentNode.data.matchAll(/\w+/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, index);
            range.setEnd(walker.currentNode, index + word.length);
            if (range.getClientRects().length > 1) found.push(word);
          }
        }
        return found;
      });
      expect(broken).toEqual([]);
    }
  });

  test("the same can be done by keyboard", async () => {
    const { page, problems, clipboard } = await openPage(server.origin);
    const tabTo = async (target) => {
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press("Tab");
        if (await target.evaluate((element) => element === document.activeElement)) return;
      }
      throw new Error(`Tab never reached ${target}`);
    };
    await tabTo(page.getByRole("tab", { name: "Cursor" }));
    await page.keyboard.press("ArrowRight");
    await tabTo(page.getByRole("tabpanel").getByRole("button", { name: "Copy" }));
    await page.keyboard.press("Enter");
    expect(JSON.parse(await clipboard()).mcpServers.fixture.args).toContain(server.url);

    await tabTo(page.locator("#tool-echo > summary"));
    await page.keyboard.press("Enter");
    await tabTo(page.locator("#tool-echo input"));
    await page.keyboard.type(`${MARKUP}\n`);
    expect(await page.locator("#tool-echo output").innerText()).toBe(`Tool echo: ${MARKUP}`);

    await tabTo(page.locator("#tool-refuse > summary"));
    for (const key of ["Space", "Tab", "Enter"]) await page.keyboard.press(key);
    expect(await page.locator("#tool-refuse output").innerText()).toContain("Hint:");
    expect(problems).toEqual([]);
  });

  test("progress shows before the result, and Cancel stops the tool", async () => {
    const { page, problems } = await openPage(server.origin);
    const slow = await openTool(page, "slow");
    await slow.getByLabel("steps").fill("1000");
    await slow.getByLabel("tag").fill("playground");
    await slow.getByRole("button", { name: "Run" }).click();
    await expect
      .poll(() => slow.getByRole("progressbar").evaluate((bar) => bar.value))
      .toBeGreaterThan(1);
    await slow.getByRole("button", { name: "Cancel" }).click();
    expect(await slow.locator("output").innerText()).toBe("Cancelled.");
    await expect.poll(server.logs).toContainEqual({ stopped: "playground" });
    expect(problems).toEqual([]);
  });

  test("a protected server shows its tools once a key is accepted, and the key is not kept", async () => {
    const { origin } = await startWith("fixture", { MCP_API_KEY: KEY });
    const { page, clipboard } = await openPage(origin);
    const unlock = async (key) => {
      await page.getByLabel("Key or access token").fill(key);
      await page.keyboard.press("Enter");
    };
    await unlock("wrong");
    await page.getByText("The key was refused.").waitFor();
    expect(await page.locator("details").count()).toBe(0);
    await unlock(` ${KEY} `);
    const whoami = await openTool(page, "whoami");
    expect(await run(whoami)).toContain('"kind":"key"');
    await whoami.getByRole("button", { name: "Copy as curl" }).click();
    expect(await clipboard()).toContain("$MCP_TOKEN");
    const kept = await page.evaluate(() =>
      JSON.stringify([localStorage, sessionStorage, document.cookie, location.href]),
    );
    expect(kept + (await clipboard()) + (await page.content())).not.toContain(KEY);
  });

  test.each([
    ["light", 360],
    ["dark", 360],
    ["light", 1280],
    ["dark", 1280],
  ])(
    "in %s at %i px, axe finds nothing and nothing scrolls sideways",
    async (colorScheme, width) => {
      const { page } = await openPage(server.origin, {
        colorScheme,
        viewport: { width, height: 800 },
      });
      const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      for (const tab of await page.getByRole("tab").all()) {
        await tab.click();
        expect(await overflow()).toBeLessThanOrEqual(0);
      }
      await page.getByRole("tab").first().click();
      for (const name of ["mirror", "refuse", "picture"]) await run(await openTool(page, name));
      await page.getByText("Raw request and response").first().click();
      expect(await overflow()).toBeLessThanOrEqual(0);
      expect(await violationsIn(page)).toEqual([]);
    },
  );
});
