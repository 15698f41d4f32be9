import axe from "axe-core";
import { type Browser, chromium } from "playwright-core";
import { afterAll, onTestFinished } from "vitest";
import { CHROMIUM } from "./chromium";

export { CHROMIUM };

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export async function newPage(options = {}) {
  browser ??= chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
  const page = await (await browser).newPage({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  onTestFinished(() => page.close());
  // `next dev` compiles each route as it is first asked for.
  page.setDefaultTimeout(90_000);
  return page;
}

/** Opens a page and waits until it is live. `problems` gathers errors and requests to other hosts. */
export async function openPage(origin, options = {}, hash = "") {
  const page = await newPage(options);
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "request",
    (request) => request.url().startsWith(`${origin}/`) || problems.push(request.url()),
  );
  await page.goto(origin + hash);
  await page.getByText(/^Online · \d+ ms$/).waitFor();
  return { page, problems, clipboard: () => page.evaluate(() => navigator.clipboard.readText()) };
}

export async function openTool(page, name) {
  const tool = page.locator(`#tool-${name}`);
  await tool.locator("summary").first().click();
  return tool;
}

export async function run(form, button = "Run") {
  await form.getByRole("button", { name: button, exact: true }).click();
  return form.locator("output").innerText();
}

/** What axe finds in one page or frame. */
export async function violationsIn(frame) {
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() => window.axe.run({ iframes: false }));
  return violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]);
}
