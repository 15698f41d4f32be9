// A view under hosts other than the playground, which answer as the tests tell them to.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHROMIUM, newPage } from "./support/browser";
import { change } from "./support/files";
import { tempFolder } from "./support/processes";
import { buildViews, copyProject } from "./support/production";

const cwd = copyProject("view-hosts", {
  "server/full.css": "html, body { height: 100% }",
  "server/full.view.tsx": `import "./full.css";
    import { Badge } from "@repo/ui";
    export default () => <div style={{ height: 300 }}>
      <a href="https://example.com/more">More</a><Badge />
      <p>{process.env.NEXT_PUBLIC_SHOP} {String(process.env.SHOP_SECRET)}</p>
    </div>;`,
});

async function build() {
  const workspace = change(tempFolder(), {
    "package.json": '{ "name": "@repo/ui", "main": "index.ts" }',
    "index.ts": 'export const Badge = () => "From the workspace";',
  });
  mkdirSync(join(cwd, "node_modules/@repo"), { recursive: true });
  symlinkSync(workspace, join(cwd, "node_modules/@repo/ui"));
  const env = { NEXT_PUBLIC_SHOP: "Our shop", SHOP_SECRET: "private" };
  const { stdout, stderr } = await buildViews(["full"], { cwd, env });
  expect(stderr).toBe("");
  return stdout;
}
let html: Promise<string> | undefined;

async function show(greeting) {
  html ??= build();
  const page = await newPage();
  await page.setContent('<iframe sandbox="allow-scripts" style="height: 0"></iframe>');
  await page.evaluate(
    ([html, greeting]) => {
      const frame = document.querySelector("iframe");
      const send = (message) =>
        frame.contentWindow.postMessage({ jsonrpc: "2.0", ...message }, "*");
      const host = {
        protocolVersion: "2026-01-26",
        hostInfo: { name: "h", version: "1" },
        hostCapabilities: {},
      };
      window.links = [];
      addEventListener("message", ({ data: { id, method, params } }) => {
        if (method === "ui/initialize") send({ id, result: { ...host, ...greeting } });
        if (method === "ui/open-link") window.links.push(params.url);
        if (method === "ui/notifications/size-changed") frame.style.height = `${params.height}px`;
        if (method !== "ui/notifications/initialized") return;
        // Once the frame has settled on the size of the notice.
        const result = { content: [], structuredContent: {} };
        setTimeout(send, 300, { method: "ui/notifications/tool-result", params: result });
      });
      frame.srcdoc = html;
    },
    [await html, greeting],
  );
  return { page, view: page.frameLocator("iframe") };
}

describe.skipIf(!CHROMIUM)("a view", () => {
  test("is sized to its content under height: 100%", async () => {
    const { page } = await show({ hostContext: {} });
    await expect
      .poll(() => page.locator("iframe").evaluate(({ style }) => style.height))
      .toBe("300px");
  });

  test.each([
    {},
    { hostContext: { locale: null, theme: "dark" } },
    { hostContext: { styles: { variables: { "--not-in-the-list": "red" } } } },
  ])("shows for a host that answers %j", async (greeting) => {
    const { view } = await show(greeting);
    await expect.poll(() => view.locator("main").textContent()).toContain("More");
  });

  test("gives the true cause for a host that it cannot use", async () => {
    const { view } = await show({ hostContext: {}, protocolVersion: 1 });
    await expect
      .poll(() => view.locator("main").textContent())
      .toMatch(/could not be shown.*protocolVersion/s);
  });

  test("has the host open a plain link", async () => {
    const { page, view } = await show({ hostContext: {} });
    await view.getByText("More").dispatchEvent("click");
    await expect
      .poll(() => page.evaluate(() => window.links))
      .toEqual(["https://example.com/more"]);
  });

  test("gets a workspace's package and public variables, and no other", async () => {
    const { view } = await show({ hostContext: {} });
    await expect
      .poll(() => view.locator("main").textContent())
      .toContain("From the workspaceOur shop undefined");
  });
});
