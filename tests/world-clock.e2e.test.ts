import { afterAll, describe, expect, test } from "vitest";
import { CHROMIUM, openPage, violationsIn } from "@/tests/support/browser";
import { start } from "@/tests/support/production";

const server = await start("product");
afterAll(server.stop);

async function show(options) {
  const { page, problems } = await openPage(server.origin, options, "#tool-world_clock");
  await page.locator("#tool-world_clock").getByRole("button", { name: "Run" }).click();
  const view = page.frameLocator("iframe");
  await view.getByRole("slider").waitFor();
  return { page, problems, view, times: () => view.locator("time").allInnerTexts() };
}

describe.skipIf(!CHROMIUM)("in the playground", () => {
  test("moving the time and adding a zone each call the tool again", async () => {
    const { problems, view, times } = await show();
    const calls = () => server.logs().filter(({ tool }) => tool === "world_clock").length;
    expect(await times()).toEqual(["15:00", "10:00", "12:00"]);
    await view.getByRole("slider").press("ArrowRight");
    await expect.poll(calls).toBe(2);
    await view.getByText("Tue", { exact: true }).first().waitFor();
    await view.getByLabel("City or zone").fill("Tokyo");
    await view.getByRole("button", { name: "Add" }).click();
    await expect.poll(times).toEqual(["16:00", "11:00", "13:00", "01:00"]);
    await expect.poll(calls).toBe(3);

    await view.getByLabel("City or zone").fill("Berln");
    await view.getByRole("button", { name: "Add" }).click();
    expect(await view.getByRole("alert").innerText()).toContain("Did you mean Europe/Berlin");
    await view.getByRole("button", { name: "Remove London" }).click();
    await expect.poll(times).toEqual(["11:00", "13:00", "01:00"]);
    expect(problems).toEqual([]);
  });

  test.each([
    ["light", 360],
    ["dark", 360],
    ["light", 1280],
    ["dark", 1280],
  ])(
    "in %s at %i px, axe finds nothing, and the view fits in a chat",
    async (colorScheme, width) => {
      const { page } = await show({ colorScheme, viewport: { width, height: 800 } });
      const frame = page.frames()[1];
      expect([await violationsIn(page), await violationsIn(frame)]).toEqual([[], []]);
      const size = await frame.evaluate(() => [
        document.documentElement.scrollWidth - innerWidth,
        document.body.offsetHeight,
      ]);
      expect([size[0], size[1] <= 500]).toEqual([0, true]);
    },
  );
});

test.skipIf(!CHROMIUM)("Enter adds a zone, in a frame that may submit no form", async () => {
  const { page, view, times } = await show();
  expect(await page.locator("iframe").getAttribute("sandbox")).toBe("allow-scripts");
  await view.getByLabel("City or zone").fill("Tokyo");
  await view.getByLabel("City or zone").press("Enter");
  await expect.poll(times).toHaveLength(4);
});
