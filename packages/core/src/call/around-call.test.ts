import { expect, test } from "vitest";
import { loadWith, ORIGIN, postInit, rpc, toolCall } from "@/tests/support/app";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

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

test.each(PROTOCOL_VERSIONS)(
  "the context and the log name a %s client, as one short line",
  async (era) => {
    const names = [];
    const app = await open(
      () =>
        ({ context }, next) =>
          names.push(context.client) && next(),
    );
    await (await app.connect(era, { "user-agent": `agent\t${"x".repeat(200)}` })).call("ours", {});
    const name = era === "2026" ? "smoke-test" : `agent ${"x".repeat(74)}…`;
    expect([names, (await app.logs()).at(-1).client]).toEqual([[name], name]);
  },
);

test.each(["ours", "theirs"])(
  "if it crashes after %s ran, the client is told that it ran",
  async (name) => {
    const { call } = await open(() => async ({ context }, next) => {
      if (context.headers.has("x-run")) await next();
      throw new Error("private");
    });
    const said = async (headers) => (await call(name, {}, headers)).content[0].text;
    expect(await said({ "x-run": "1" })).toMatch(/^Something went wrong.*The tool did run/s);
    expect(await said({})).not.toContain("did run");
  },
);

test("if it crashes after the arguments were refused, the client is not told that the tool ran", async () => {
  const { call } = await open(
    () => (_call, next) => next().then(() => Promise.reject(new Error())),
  );
  expect((await call("ours", { n: "many" })).content[0].text).not.toContain("did run");
});

test.each(PROTOCOL_VERSIONS)(
  "for a %s client, a changed result must fit the output schema",
  async (era) => {
    const app = await loadWith(({ defineTool, z }) => ({
      tools: [
        defineTool({
          name: "t",
          inputSchema: { drop: z.string() },
          outputSchema: { id: z.int(), note: z.string().optional() },
          handler: () => ({ id: 1, note: "private" }),
        }),
      ],
      async aroundCall({ args }, next) {
        const result = await next();
        delete result.structuredContent[args.drop];
        return result;
      },
    }));
    const { call, client } = await app.connect(era);
    await client.listTools();
    expect((await call("t", { drop: "note" })).structuredContent).toEqual({ id: 1 });
    expect((await call("t", { drop: "id" })).isError).toBe(true);
    expect((await app.logs()).at(-1)).toMatchObject({
      outcome: "internal_error",
      error: expect.stringContaining("does not fit outputSchema"),
    });
  },
);

test.each([
  ["a copy", (result) => ({ ...result })],
  ["other words", (result) => ({ ...result, content: [{ type: "text", text: "No." }] })],
])("when it returns a failure with %s, plain HTTP keeps the status", async (_how, change) => {
  const { api } = await open(() => async (_call, next) => change(await next()));
  expect((await api({ n: "many" })).status).toBe(400);
});

test("it does not run for a tool that does not exist", async () => {
  const app = await open(() => () => expect.fail());
  expect((await (await app.post(toolCall("missing"))).json()).error.message).toContain(
    "Unknown tool",
  );
});
