import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { connect } from "@/packages/core/src/smoke/clients";
import { CHROMIUM, openPage, openTool, run } from "@/tests/support/browser";
import { copyProject, extendedFiles, smoke, start } from "@/tests/support/production";

const folder = copyProject("dev", {
  ...extendedFiles(),
  "app/page.tsx": readFileSync("app/page.tsx"),
});
const dev = await start("dev", { NODE_ENV: "development" });
afterAll(dev.stop);

test.skipIf(!CHROMIUM)(
  "under next dev, the page runs a tool and a view with no error and no badge",
  async () => {
    const { page, problems } = await openPage(dev.origin);
    expect(await run(await openTool(page, "write"))).toBe("Written");
    const tool = await openTool(page, "probe");
    await run(tool);
    await tool.frameLocator("iframe").getByText("First edition").waitFor();
    // Next's own button is there, and would hold the badge.
    await page.locator("nextjs-portal button").first().waitFor();
    expect([await page.locator("nextjs-portal").getByText(/Issue/).count(), problems]).toEqual([
      0,
      [],
    ]);
  },
  240_000,
);

test("under next dev, an edit to a view is picked up, and a crash shows its message and its line", async () => {
  const { client, call } = await connect("2025", new URL(dev.url), fetch);
  const html = async () =>
    (await client.readResource({ uri: "ui://probe/any.html" })).contents[0].text;
  expect(await html()).toContain("First edition");
  const file = join(folder, "server/probe.view.tsx");
  writeFileSync(file, readFileSync(file, "utf8").replace("First edition", "Second edition"));
  expect(await html()).toContain("Second edition");

  writeFileSync(file, "export default <");
  const { stdout } = await smoke([dev.url, "--era", "2026"]);
  expect(stdout).toMatch(/FAIL.*view probe/);

  expect((await call("crash", {})).content[0].text).toBe("the real cause");
  const lines = readFileSync(join(folder, "server/index.ts"), "utf8").split("\n");
  await expect
    .poll(() => dev.output)
    .toContain(`server/index.ts:${lines.findIndex((line) => line.includes("real cause")) + 1}:`);
  expect(await (await fetch(dev.origin)).text()).toContain("Add your own tool");

  writeFileSync(join(folder, ".env.local"), "MCP_API_KEY=$ecretKey0123456789abcdef\n");
  await expect.poll(async () => (await fetch(dev.url)).status).toBe(503);
}, 180_000);
