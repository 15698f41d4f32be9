import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, openPage, openTool, run } from "./support/browser";
import { copyProject, extendedFiles, start } from "./support/production";

test.skipIf(!CHROMIUM)(
  "under next dev, the page runs a tool and a view with no error and no badge",
  async () => {
    copyProject("dev-page", { ...extendedFiles(), "app/page.tsx": readFileSync("app/page.tsx") });
    const dev = await start("dev-page", { NODE_ENV: "development" });
    onTestFinished(dev.stop);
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

test.skipIf(!CHROMIUM)("a health check that failed is tried again", async () => {
  const server = await start("product");
  onTestFinished(server.stop);
  const { page } = await openPage(server.origin);
  await page.route("**/health", (route) => route.abort(), { times: 1 });
  await page.reload();
  await page.getByText("Not answering").waitFor();
  await expect
    .poll(() => page.locator("header").getByRole("status").innerText())
    .toMatch(/^Online/);
});
