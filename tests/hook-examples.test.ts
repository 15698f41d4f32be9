// The `aroundCall` examples of the docs, run as they are written.
import { describe, expect, onTestFinished, test } from "vitest";
import { KEY, loadApp } from "./support/app";
import { loadExamples } from "./support/docs";
import { tempFolder } from "./support/processes";
import { freePort } from "./support/production";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

/** A server with one plain tool, and a job that ends when the test calls `finish`. */
async function open(loadHook) {
  let finish: (value?: unknown) => void;
  const finished = new Promise((resolve) => {
    finish = resolve;
  });
  onTestFinished(() => finish());
  const settings = { JOBS_FOLDER: tempFolder(), MCP_API_KEY: `${KEY},${KEY}2` };
  const app = await loadApp(settings, async () => {
    const { defineServer, defineTool, ToolError } = await import("@next-mcp-starter/core");
    const { defineJob, jobsTools } = await import("@next-mcp-starter/core/jobs");
    const tools = [
      defineTool({
        name: "plain",
        handler: () => ({ content: [{ type: "text", text: "Ran" }], isError: false }),
      }),
      defineJob({
        name: "export_salaries",
        handler: async () => {
          if (await finished) throw new ToolError("Salaries are locked.");
          return "Salaries";
        },
      }),
      ...jobsTools,
    ];
    return {
      server: defineServer({
        name: "test",
        version: "1",
        description: "",
        tools,
        aroundCall: await loadHook(),
      }),
    };
  });
  const call = (name, args = {}, key = KEY) => app.call(name, args, { "x-api-key": key });
  return { ...app, call, finish };
}

test("the audit log has a success with isError: false, and a job's failure under its tool", async () => {
  const { call, finish, logs } = await open(
    async () => (await loadExamples("operating")("audit")).audit,
  );
  await call("plain");
  const { jobId } = (await call("export_salaries")).structuredContent;
  finish("fail");
  await call("get_job", { jobId });
  expect((await logs()).filter(({ audit }) => audit)).toMatchObject([
    { audit: "plain", failed: false, caller: expect.stringMatching(/^key:/) },
    { audit: "export_salaries", failed: false },
    { audit: "get_job", jobTool: "export_salaries", failed: true },
  ]);
});

test("the hook that hides a result also hides it from get_job", async () => {
  const redact = async (...args) => (await loadExamples("operating")("redact")).redact(...args);
  // The hook is off while the job starts, so that the test learns the job's id.
  const { call, finish } = await open(
    () => (info, next) => (info.tool.name === "get_job" ? redact(info, next) : next()),
  );
  const { jobId } = (await call("export_salaries")).structuredContent;
  finish();
  expect((await call("get_job", { jobId })).content).toEqual([
    { type: "text", text: "The export ran, but only payroll staff can see its result." },
  ]);
});

describe.skipIf(!REDIS)("the daily quota", () => {
  async function openWithQuota() {
    const port = await freePort();
    await startRedis(port);
    const example = loadExamples("operating", {
      redis: `import { Redis } from "ioredis"; export const redis = new Redis("redis://:${PASSWORD}@127.0.0.1:${port}");`,
    });
    const app = await open(async () => {
      const [{ audit }, { quota }] = [await example("audit"), await example("quota")];
      return (call, next) => audit(call, async () => quota(call, next));
    });
    const { redis } = await example("redis");
    onTestFinished(() => redis.disconnect());
    return { ...app, said: async (...args) => (await app.call(...args)).content[0].text };
  }

  test("allows each caller 100 calls", async () => {
    const { said } = await openWithQuota();
    for (let count = 1; count <= 100; count++) expect(await said("plain")).toBe("Ran");
    expect(await said("plain")).toContain("today's 100 calls");
    expect(await said("plain", {}, `${KEY}2`)).toBe("Ran");
  });

  test("counts a job once, however often it is polled, and still lets it be cancelled", async () => {
    const { call, said } = await openWithQuota();
    const { jobId } = (await call("export_salaries")).structuredContent;
    for (let count = 0; count < 115; count++) await call("get_job", { jobId, waitSeconds: 0 });
    for (let count = 2; count <= 100; count++) expect(await said("plain")).toBe("Ran");
    expect((await call("cancel_job", { jobId })).structuredContent.status).toBe("cancelled");
  });
});
