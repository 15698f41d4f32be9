import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { TasksClientExtension } from "@modelcontextprotocol/client/ext/tasks";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod/v4";
import { tempFolder } from "@/tests/support/processes";
import { loadRoute, ORIGIN } from "@/tests/support/route";

const [KEY, OTHER_KEY] = ["test-key-0123456789abcdef", "other-key-0123456789abcdef"];

/** A server with one job, which waits until the test ends it with `runs[n].end(result)`. */
async function open(fields = {}, settings = {}) {
  const runs = [];
  const folder = tempFolder();
  const all = { MCP_API_KEY: `${KEY},${OTHER_KEY}`, JOBS_FOLDER: folder, ...settings };
  const route = await loadRoute(all, async () => {
    const { defineServer } = await import("../index.ts");
    const { defineJob, jobsExtension, jobsTools } = await import("./index.ts");
    const report = defineJob({
      name: "report",
      inputSchema: { rows: z.int() },
      outputSchema: { total: z.int(), text: z.string().optional() },
      handler: (args, context) =>
        new Promise((end, fail) => runs.push({ args, ...context, end, fail })),
      ...fields,
    });
    const lists = { tools: [report, ...jobsTools], extensions: [jobsExtension] };
    return { server: defineServer({ name: "test", version: "1", description: "", ...lists }) };
  });
  async function withTasks(key = KEY) {
    const tasks = new TasksClientExtension();
    const options = { versionNegotiation: { mode: "auto" }, extensions: [tasks] };
    const transport = new StreamableHTTPClientTransport(new URL(ORIGIN + route.server.path), {
      requestInit: { headers: { "x-api-key": key } },
      fetch: (_url, init) => route.send(init),
    });
    await new Client({ name: "test", version: "1" }, options).connect(transport);
    const start = async () =>
      (await tasks.callTool({ name: "report", arguments: { rows: "3" } })).task.taskId;
    return { tasks, start, end: (id) => tasks.waitFor(id, { pollIntervalMs: 20 }) };
  }
  async function plain(era = "2025", key = KEY) {
    const { client, call } = await route.connect(era, { "x-api-key": key });
    await client.listTools();
    return call;
  }
  return { ...route, runs, folder, withTasks, plain };
}

test("a client with tasks gets one, with its progress and its checked result", async () => {
  const { runs, withTasks } = await open();
  const { tasks, start, end } = await withTasks();
  const id = await start();
  await runs[0].progress(1, 3, "Counting");
  await expect.poll(async () => (await tasks.get(id)).statusMessage).toBe("1 of 3: Counting");
  runs[0].end({ total: runs[0].args.rows, hidden: true });
  expect((await end(id)).result.structuredContent).toEqual({ total: 3 });
  expect(runs).toHaveLength(1);
});

test.each(["2025", "2026"])(
  "a %s client without tasks gets an id, and then the result",
  async (era) => {
    const { runs, plain } = await open();
    const call = await plain(era);
    const { structuredContent, content } = await call("report", { rows: 3 });
    expect(structuredContent).toEqual({
      jobId: expect.any(String),
      status: "working",
      text: content[0].text,
    });
    const { jobId } = structuredContent;
    const waiting = call("get_job", { jobId });
    runs[0].end({ total: 3 });
    expect(await waiting).toMatchObject({
      content: [{ text: '{"total":3}' }],
      structuredContent: { jobId, status: "completed", result: { total: 3 } },
    });
  },
);

test("a quick job's result comes at once, and bad arguments start none", async () => {
  const { plain, folder } = await open({ handler: ({ rows }) => ({ total: rows }) });
  const call = await plain();
  expect((await call("report", { rows: "many" })).content[0].text).toContain("rows: expected");
  expect(readdirSync(folder)).toEqual([]);
  expect((await call("report", { rows: 2 })).structuredContent).toEqual({ total: 2 });
});

test.each([
  [{ handler: () => Promise.reject(new Error("private")) }, /request id/, "private"],
  [{ handler: () => ({ total: "many" }) }, /request id/, "does not fit outputSchema"],
  [{ handler: () => ({ total: 1, text: "x".repeat(2_000_000) }) }, /over 2 MB/, "over 100 kB"],
  [{ timeoutMs: 50 }, /timed out after 0.05 s/, "tasks/get"],
])(
  "failure %# completes the task with an error that is safe to show",
  async (fields, said, logged) => {
    const { withTasks, logs } = await open(fields);
    const { start, end } = await withTasks();
    expect(await end(await start())).toMatchObject({
      status: "completed",
      result: { isError: true, content: [{ text: expect.stringMatching(said) }] },
    });
    expect(JSON.stringify(await logs())).toContain(logged);
  },
);

test("a job is its caller's alone, and cancelling it aborts its signal", async () => {
  const { runs, withTasks, plain } = await open();
  const jobId = await (await withTasks()).start();
  const [other, otherTasks] = [await plain("2025", OTHER_KEY), (await withTasks(OTHER_KEY)).tasks];
  for (const name of ["get_job", "cancel_job"]) {
    expect((await other(name, { jobId })).content[0].text).toContain("does not exist");
  }
  await expect(otherTasks.get(jobId)).rejects.toThrow("not found");
  await expect(otherTasks.cancel(jobId)).rejects.toThrow("not found");

  const call = await plain();
  expect((await call("cancel_job", { jobId })).structuredContent).toEqual({
    jobId,
    status: "cancelled",
  });
  await expect.poll(() => runs[0].signal.aborted).toBe(true);
  runs[0].end({ total: 1 });
  expect((await call("get_job", { jobId })).structuredContent.status).toBe("cancelled");
});

test("a caller has five jobs running at most", async () => {
  const { runs, withTasks } = await open();
  const { start, end } = await withTasks();
  const started = await Promise.allSettled(Array.from({ length: 8 }, start));
  const ids = started.flatMap(({ value }) => value ?? []);
  expect([ids.length, runs.length]).toEqual([5, 5]);
  for (const run of runs) run.end({ total: 1 });
  await Promise.all(ids.map(end));
  await expect.poll(() => start().catch(() => undefined)).toBeDefined();
});

test.each([
  [301_000, { status: "fulfilled", value: { status: "failed" } }],
  [25 * 3_600_000, { status: "rejected" }],
])("a job that has not ended after %i ms is over", async (silence, outcome) => {
  const { runs, withTasks, folder } = await open();
  const { tasks, start } = await withTasks();
  const id = await start();
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + silence);
  expect(await Promise.allSettled([tasks.get(id)])).toMatchObject([outcome]);
  // A result that comes after all changes nothing that was said.
  runs[0].end({ total: 1 });
  await expect
    .poll(() => readdirSync(folder, { recursive: true }).join())
    .not.toContain("-running/");
  expect(await Promise.allSettled([tasks.get(id)])).toMatchObject([outcome]);
});

test.each([
  [{ REDIS_URL: "localhost:6379" }, "cannot use Redis: REDIS_URL must"],
  [{ VERCEL: "1" }, "need REDIS_URL on Vercel"],
  [{ NODE_ENV: "production", MCP_API_KEY: "" }, "need a key"],
])("with %j it refuses, and says why", async (settings, why) => {
  const { plain, runs } = await open({}, settings);
  expect((await (await plain())("report", { rows: 1 })).content[0].text).toContain(why);
  expect(runs).toEqual([]);
});

test("a time limit over the route's maxDuration fails a build on Vercel, and warns elsewhere", async () => {
  const { logs } = await open();
  const { defineJob } = await import("./index.ts");
  const [home, project] = [process.cwd(), tempFolder()];
  mkdirSync(join(project, "app/mcp"), { recursive: true });
  writeFileSync(
    join(project, "app/mcp/route.ts"),
    "export const maxDuration = 60;\nmcpEndpoint();",
  );
  process.chdir(project);
  onTestFinished(() => process.chdir(home));
  vi.stubEnv("NEXT_PHASE", "phase-production-build");
  const define = (timeoutMs) => () => defineJob({ name: "long", timeoutMs, handler: () => "" });
  const message = "needs a maxDuration of 130 in app/mcp/route.ts";
  define(120_000)();
  expect(JSON.stringify(await logs())).toContain(message);
  vi.stubEnv("VERCEL", "1");
  expect(define(120_000)).toThrow(message);
  expect(define(50_000)).not.toThrow();
});

test("arguments are checked once", async () => {
  const isKnown = vi.fn(() => true);
  const { withTasks, runs } = await open({ inputSchema: { rows: z.int().refine(isKnown) } });
  await (await withTasks()).start();
  await expect.poll(() => runs.length).toBe(1);
  runs[0].end({ total: 1 });
  expect(isKnown).toHaveBeenCalledOnce();
});
