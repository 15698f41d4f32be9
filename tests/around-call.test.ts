import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ERAS } from "@/scripts/smoke/clients";
import { KEY, loadWith, ORIGIN, postInit, rpc, toolCall } from "./support/app";
import { put } from "./support/machine";
import { folderOf, freePort } from "./support/production";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

async function open(hookOf, settings = {}) {
  const runs = [];
  const app = await loadWith(
    (lib) => ({
      tools: [
        lib.defineTool({
          name: "ours",
          inputSchema: { n: lib.z.int().optional() },
          handler: () => String(runs.push("ours")),
        }),
      ],
      setup: (mcp) =>
        mcp.registerTool("theirs", {}, () => ({
          content: [{ type: "text", text: String(runs.push("theirs")) }],
        })),
      aroundCall: hookOf(lib),
    }),
    settings,
  );
  const { POST } = await import("@/app/api/tools/[name]/route");
  return {
    ...app,
    runs,
    api: (args) => POST(new Request(`${ORIGIN}/api/tools/ours`, postInit(args))),
  };
}

test.each(["ours", "theirs"])(
  "it refuses or changes a call of %s, and its crash is masked",
  async (name) => {
    const { call, runs, logs } = await open(({ ToolError }) => async ({ context }, next) => {
      const mode = context.headers.get("x-mode");
      if (mode === "refuse") throw new ToolError("Not today.");
      if (mode === "crash") throw new Error("private");
      if (mode === "forget") return undefined;
      await next();
      return { ...(await next()), content: [{ type: "text", text: "Changed" }] };
    });
    const said = async (mode) => {
      const { content, isError } = await call(name, {}, { "x-mode": mode });
      return [content[0].text, isError];
    };
    const masked = [expect.stringMatching(/^Something went wrong/), true];
    expect([await said("refuse"), await said("crash"), await said("forget"), runs]).toEqual([
      ["Not today.", true],
      masked,
      masked,
      [],
    ]);
    expect([await said("change"), runs]).toEqual([["Changed", undefined], [name]]);
    expect(JSON.stringify(await logs())).toMatch(/private.*aroundCall must return/);
  },
);

test("it sees a failure as a result, and plain HTTP keeps that failure's status", async () => {
  const seen = [];
  const { api } = await open(() => async ({ tool, args }, next) => {
    seen.push([tool.inputSchema.type, args, (await next()).isError]);
    return next();
  });
  const response = await api({ n: "many" });
  expect([response.status, (await response.json()).error.path, seen]).toEqual([
    400,
    "n",
    [["object", { n: "many" }, true]],
  ]);
});

test("with a hook, the list is still kept", async () => {
  const app = await loadWith(() => ({ aroundCall: (_call, next) => next() }));
  await app.post(rpc("tools/list"));
  expect(app.server.toolList).toBeDefined();
});

test.each(ERAS)("the context and the log name a %s client, as one short line", async (era) => {
  const names = [];
  const app = await open(
    () =>
      ({ context }, next) =>
        names.push(context.client) && next(),
  );
  await (await app.connect(era, { "user-agent": `agent\t${"x".repeat(200)}` })).call("ours", {});
  const name = era === "2026" ? "smoke-test" : `agent ${"x".repeat(74)}…`;
  expect([names, (await app.logs()).at(-1).client]).toEqual([[name], name]);
});

test.skipIf(!REDIS)("the audit record and the daily quota of the docs work", async () => {
  const port = await freePort();
  await startRedis(port);
  const folder = folderOf("docs-hooks");
  put(
    `${folder}/redis.ts`,
    `import { Redis } from "ioredis"; export const redis = new Redis("redis://:${PASSWORD}@127.0.0.1:${port}");`,
  );
  for (const [, name, code] of readFileSync("docs/operating.md", "utf8").matchAll(
    /```ts\n\/\/ server\/(\S+)\n(.*?)```/gs,
  ))
    put(`${folder}/${name}`, code.replace("@/lib/redis", "./redis"));
  const app = await open(
    () => async (call, next) => {
      const [{ audit }, { quota }] = [
        await import(`${folder}/audit.ts`),
        await import(`${folder}/quota.ts`),
      ];
      return audit(call, async () => quota(call, next));
    },
    { MCP_API_KEY: `${KEY},${KEY}2` },
  );
  const said = async (key) => (await app.call("ours", {}, { "x-api-key": key })).content[0].text;
  for (let count = 1; count <= 100; count++) expect(await said(KEY)).toBe(String(count));
  expect([await said(KEY), await said(`${KEY}2`)]).toEqual([
    expect.stringContaining("today's 100 calls"),
    "101",
  ]);
  expect((await app.logs()).find(({ audit }) => audit)).toMatchObject({
    audit: "ours",
    failed: false,
    caller: expect.stringMatching(/^key:/),
  });
  (await import(`${folder}/redis.ts`)).redis.disconnect();
});

test("it does not run for a tool that does not exist", async () => {
  const app = await open(() => () => expect.fail());
  expect((await (await app.post(toolCall("missing"))).json()).error.message).toContain(
    "Unknown tool",
  );
});
