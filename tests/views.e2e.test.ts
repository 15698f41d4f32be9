import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { connect } from "@/packages/core/src/smoke/clients";
import { KEY } from "./support/app";
import { CHROMIUM, openPage, openTool } from "./support/browser";
import { mockServer } from "./support/processes";
import { buildViews, copyProject, start } from "./support/production";

const server = await start("extended");
afterAll(server.stop);

test("a view's URI names its content, and an old one is answered too", async () => {
  const { client } = await connect("2026", new URL(server.url), fetch);
  onTestFinished(() => client.close());
  const { _meta } = (await client.listTools()).tools.find(({ name }) => name === "declared");
  expect(_meta.ui.resourceUri).toMatch(/^ui:\/\/declared\/[\da-f]{12}\.html$/);
  const expected = {
    mimeType: "text/html;profile=mcp-app",
    _meta: { ui: { csp: { connectDomains: ["http://127.0.0.1:*"] } } },
  };
  expect(
    (await client.listResources()).resources.find(({ uri }) => uri === _meta["ui/resourceUri"]),
  ).toMatchObject(expected);
  // The same view, with another policy.
  const other = (await client.listTools()).tools.find(({ name }) => name === "probe")._meta;
  expect(other.ui.resourceUri.split("/").at(-1)).not.toBe(_meta.ui.resourceUri.split("/").at(-1));
  const uri = "ui://declared/old.html";
  expect((await client.readResource({ uri })).contents).toMatchObject([{ ...expected, uri }]);
});

test("a view always declares a policy, and ChatGPT's keys pass through", async () => {
  const { client } = await connect("2026", new URL(server.url), fetch);
  onTestFinished(() => client.close());
  expect((await client.readResource({ uri: "ui://kit/any.html" })).contents[0]._meta).toMatchObject(
    {
      "openai/widgetDomain": "https://example.com",
      ui: { csp: { connectDomains: [], resourceDomains: [] } },
    },
  );
});

test("every kind of image loads, and a height in vh is warned of", async () => {
  const kinds = ["webp", "jpeg", "gif"];
  const cwd = copyProject("assets", {
    ...Object.fromEntries(kinds.map((kind) => [`server/a.${kind}`, kind])),
    "server/tall.view.tsx": `${kinds.map((kind) => `import ${kind} from "./a.${kind}";`).join("")}
      export default () => <p className="min-h-screen">{[${kinds}].join()}</p>;`,
  });
  const { stdout, stderr } = await buildViews(["tall"], { cwd });
  for (const kind of kinds) expect(stdout).toContain(`data:image/${kind}`);
  expect(stderr).toContain("tall.view.tsx has a height in vh");
});

test("an @import in a view's CSS stays at the top, where a browser loads it", async () => {
  const url = "https://fonts.example/css?family=Inter:wght@400;700";
  const cwd = copyProject("css-import", {
    "server/font.css": `@import url("${url}");\np { color: red }`,
    "server/font.view.tsx": 'import "./font.css"; export default () => <p />;',
  });
  const { stdout } = await buildViews(["font"], { cwd });
  const css = /<style>(.*?)<\/style>/s.exec(stdout)[1].replace(/\/\*.*?\*\/\s*/gs, "");
  expect(css.slice(0, css.indexOf("{"))).toContain(`@import "${url}";`);
});

test.each([
  [
    'import { secret } from "@next-mcp-starter/core"; export default () => secret("A");',
    "@next-mcp-starter/core",
  ],
  ['import { server } from "."; export default () => server.name;', "server/index.ts"],
  ['import { readFileSync } from "node:fs"; export default readFileSync;', "node:fs"],
])("the view %j is refused", async (text, culprit) => {
  const cwd = copyProject("bad-view", { "server/bad.view.tsx": text });
  const { code, stderr } = await buildViews([], { cwd });
  expect(code).toBe(1);
  expect(stderr).toContain("server/bad.view.tsx:1");
  expect(stderr).toContain(`cannot import server code such as ${culprit}`);
});

describe.skipIf(!CHROMIUM)("in the playground", () => {
  async function show(page, name, fields = {}) {
    const tool = await openTool(page, name);
    if (fields.mode) await tool.getByLabel("mode").selectOption(fields.mode);
    if (fields.url) await tool.getByLabel("url").fill(fields.url);
    await tool.getByRole("button", { name: "Run" }).click();
    return { tool, view: tool.frameLocator("iframe") };
  }

  test("a view cannot read the page, its token or the network", async () => {
    const locked = await start("extended", { MCP_API_KEY: KEY });
    onTestFinished(locked.stop);
    const reached = [];
    const url = await mockServer((request, response) =>
      response.end(String(reached.push(request.url))),
    );
    const { page } = await openPage(locked.origin);
    await page.addInitScript(() => {
      window.heard = [];
      addEventListener("message", ({ data }) => window.heard.push(data));
    });
    await page.getByLabel("Key or access token").fill(KEY);
    await page.keyboard.press("Enter");
    const { view } = await show(page, "probe", { url });
    await view.getByRole("button", { name: "Reach" }).click();
    await view.getByText("Reached: nothing").waitFor();
    const heard = await view
      .locator("body")
      .evaluate(() => JSON.stringify([window.heard, location.href]));
    expect([heard.includes("First edition"), heard.includes(KEY)]).toEqual([true, false]);
    await view.getByRole("button", { name: "Leave" }).click();

    // The same view does reach a host that its tool declares, so the tries above are real.
    const declared = await show(page, "declared", { url: `${url}/declared` });
    await declared.view.getByRole("button", { name: "Reach" }).click();
    await declared.view.getByText("Reached: server,network").waitFor();
    expect(reached).toEqual(["/declared"]);
  });

  test("output is text, the theme follows, and a call that changes something is asked about", async () => {
    const { page, problems } = await openPage(server.origin);
    const { view } = await show(page, "probe");
    await view.getByText("light <img src=x>").waitFor();
    await page.emulateMedia({ colorScheme: "dark" });
    await view.getByText("dark <img src=x>").waitFor();
    for (const [answer, said, calls] of [
      ["dismiss", "declined", 0],
      ["accept", "Written", 1],
    ]) {
      page.once("dialog", (dialog) => dialog[answer]());
      await view.getByRole("button", { name: "Write" }).click();
      await view.getByText(said).waitFor();
      await expect
        .poll(() => server.logs().filter(({ tool }) => tool === "write").length)
        .toBe(calls);
    }
    expect(problems).toEqual([]);
  });

  test("a view gets JSON from text, the result's _meta and its assets, and links and fullscreen work", async () => {
    const { page, problems } = await openPage(server.origin);
    const { view } = await show(page, "kit", { url: server.origin });
    await view.getByText("3 meta FROM JSON 512").waitFor();
    expect(
      await view
        .getByAltText("Logo")
        .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBe(512);
    await view.getByRole("button", { name: "Enlarge" }).click();
    await view.getByText('{"mode":"fullscreen"}').waitFor();
    page.once("dialog", (dialog) => dialog.accept());
    const opened = page.context().waitForEvent("page");
    await view.getByRole("button", { name: "Link" }).click();
    await (await opened).waitForURL(`${server.origin}/health`);

    const answer = await page.evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener("message", ({ data }) => data.id === "end" && resolve(data));
          frames[0].postMessage(
            { jsonrpc: "2.0", id: "end", method: "ui/resource-teardown", params: {} },
            "*",
          );
        }),
    );
    expect([answer.result, problems]).toEqual([{}, []]);
  });

  test("as under a host's policy, a bundled font is refused", async () => {
    const { view } = await show((await openPage(server.origin)).page, "probe");
    await view.getByText("First edition").waitFor();
    const refused = await view.locator("body").evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
          new FontFace("a", "url(data:font/woff2;base64,AAAA)")
            .load()
            .catch(() => setTimeout(resolve, 500));
        }),
    );
    expect(refused).toBe("font-src");
  });

  test("a view that throws as it loads shows the crash", async () => {
    const { view } = await show((await openPage(server.origin)).page, "broken");
    expect(await view.getByRole("alert").textContent()).toMatch(/could not be shown.*localStorage/);
  });

  test.each([
    ["fail", "The tool reported an error.No <b>such</b> order."],
    ["crash", "This view could not be shown.Error: The view broke </script><!--"],
  ])("the mode %s shows a notice", async (mode, notice) => {
    const { view } = await show((await openPage(server.origin)).page, "probe", { mode });
    expect(await view.getByRole("alert").textContent()).toBe(notice);
  });

  test("a view shows that it is loading, and then that it was cancelled", async () => {
    const { tool, view } = await show((await openPage(server.origin)).page, "probe", {
      mode: "hang",
    });
    await view.getByText("Loading…").waitFor();
    await tool.getByRole("button", { name: "Cancel" }).click();
    await expect.poll(() => view.getByRole("status").innerText()).toBe("The call was cancelled.");
  });
});
