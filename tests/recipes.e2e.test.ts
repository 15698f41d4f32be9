import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { KEY, postInit, rpc } from "./support/app";
import { CHROMIUM, openPage, openTool, run } from "./support/browser";
import { startEntry, tempFolder } from "./support/processes";
import { folderOf, freePort, ROOT } from "./support/production";
import { openRecipes as open, smokeTestOf } from "./support/recipes";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

const shared = await open("2026", { JOBS_FOLDER: tempFolder(afterAll) }, afterAll);

test.skipIf(!REDIS)(
  "a note saved by the 2025 client on one instance is found by the 2026 client on another",
  async () => {
    const port = await freePort();
    await startRedis(port);
    const settings = {
      REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
      NOTES_FOLDER: "/dev/null",
    };
    const saved = await (await open("2025", settings)).call("save_note", { text: "Buy milk" });
    const found = await (await open("2026", settings)).call("find_notes", { query: "milk" });
    expect(found.structuredContent).toEqual({
      notes: [{ ...saved.structuredContent, text: "Buy milk" }],
      total: 1,
    });
  },
);

test("a killed process loses no note that it acknowledged", async () => {
  const settings = { NOTES_FOLDER: tempFolder() };
  const first = await open("2026", settings);
  const acknowledged = [];
  const saves = Array.from({ length: 200 }, async (_, n) => {
    const { structuredContent } = await first.call("save_note", { text: `note-${n}.` });
    if (acknowledged.push(structuredContent.text) === 20) await first.stop();
  });
  await Promise.allSettled(saves);
  expect(acknowledged.length).toBeGreaterThanOrEqual(20);
  const { call } = await open("2025", settings);
  for (const query of acknowledged) {
    expect((await call("find_notes", { query })).structuredContent).toEqual({
      notes: [expect.objectContaining({ text: query })],
      total: 1,
    });
  }
});

test("a production build bridges the filesystem server", async () => {
  const folder = tempFolder();
  symlinkSync(join(ROOT, "node_modules"), join(folderOf("recipes"), "node_modules"));
  const { call } = await open("2026", { BRIDGE_FOLDER: folder });
  await call("write_file", { path: join(folder, "a.txt"), content: "hello" });
  expect(readFileSync(join(folder, "a.txt"), "utf8")).toBe("hello");
});

test("a bridged server that has a timer running ends with ours", async () => {
  const TEST_CHILD = `setInterval(() => {}, 1000);
    import("@modelcontextprotocol/server").then(async ({ McpServer }) => {
      const { StdioServerTransport } = await import("@modelcontextprotocol/server/stdio");
      const mcp = new McpServer({ name: "child", version: "1" });
      mcp.registerTool("pid", {}, () => ({ content: [{ type: "text", text: String(process.pid) }] }));
      await mcp.connect(new StdioServerTransport());
    });`;
  const { call, child, exited } = await open("2026", { TEST_CHILD });
  const pid = Number((await call("pid", {})).content[0].text);
  expect(pid).toBeGreaterThan(0);
  child.kill("SIGTERM");
  // The child shares our stderr, which closes only once it has ended too.
  const outcome = await Promise.race([exited.then(() => "ended"), sleep(15_000, "left running")]);
  if (outcome !== "ended") process.kill(pid);
  expect(outcome).toBe("ended");
});

const SKILL = "skill://release-notes/SKILL.md";

test("skills are served behind the guards", async () => {
  const { client, url } = shared;
  const text = readFileSync("recipes/skills/library/release-notes/SKILL.md", "utf8");
  expect((await client.readResource({ uri: SKILL })).contents[0].text).toBe(text);
  const list = (headers) => fetch(url, postInit(rpc("skills/list", {}), headers));
  expect((await (await list({ "x-api-key": KEY })).json()).result.skills).toMatchObject([
    { uri: SKILL },
  ]);
  expect((await list()).status).toBe(401);
});

test("over stdio, a module that imports server-only loads, a job runs, and skills are served", async () => {
  const args = [join(folderOf("recipes"), "scripts/stdio.mjs")];
  const client = await startEntry({
    command: process.execPath,
    args,
    env: { JOBS_FOLDER: tempFolder() },
  });
  const { structuredContent } = await client.callTool({ name: "count", arguments: { seconds: 4 } });
  const { content } = await client.callTool({
    name: "get_job",
    arguments: { jobId: structuredContent.jobId },
  });
  expect(content[0].text).toBe("Counted to 4.");
  expect((await client.readResource({ uri: SKILL })).contents[0].text).toContain("# Release notes");
});

test("the smoke test follows a job to its end, or says that it could not", async () => {
  const { url } = await open("2026", {
    FIXTURE_DOOMED: "1",
    JOBS_FOLDER: tempFolder(),
    REST_API_URL: "http://127.0.0.1:1",
  });
  const smoke = smokeTestOf(url);
  expect(await smoke()).toMatch(/FAIL.*call doomed.*It always fails/);
  expect(await smoke("--timeout", "5.5")).toMatch(/WARN.*call doomed.*had not ended/);
});

test("a job revalidates the cache after its call was answered", async () => {
  const { call } = shared;
  const stamp = async () => (await call("stamp", {})).content[0].text;
  const before = await stamp();
  await expect.poll(stamp).toBe(before);
  expect((await call("restamp", {})).structuredContent.status).toBe("working");
  await expect.poll(stamp).not.toBe(before);
});

test.skipIf(!CHROMIUM)(
  "the playground and a view show a job's progress, and then its result",
  async () => {
    const { page, problems } = await openPage(shared.origin);
    await page.getByLabel("Key or access token").fill(KEY);
    await page.keyboard.press("Enter");
    const tool = await openTool(page, "shown");
    const view = tool.frameLocator("iframe");
    const [output] = await Promise.all([
      run(tool),
      ...[tool, view].map((part) => part.getByText("1 of 2: Half way").first().waitFor()),
    ]);
    await view.getByText("Reached 2").waitFor();
    expect([JSON.parse(output), problems]).toEqual([{ counted: [1, 2] }, []]);
  },
);

test.skipIf(!CHROMIUM || !REDIS)("the playground follows a job while Redis is frozen", async () => {
  const port = await freePort();
  const redis = await startRedis(port);
  const { origin, logs } = await open("2026", {
    REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
  });
  const { page } = await openPage(origin);
  await page.getByLabel("Key or access token").fill(KEY);
  await page.keyboard.press("Enter");
  const tool = await openTool(page, "count");
  await tool.getByLabel("seconds").fill("8");
  const output = run(tool);
  await tool.getByText(/\d of 8/).waitFor();
  redis.kill("SIGSTOP");
  await expect
    .poll(() => logs().some((line) => line.tool === "get_job" && line.outcome !== "ok"))
    .toBe(true);
  redis.kill("SIGCONT");
  expect(await output).toBe("Counted to 8.");
});
