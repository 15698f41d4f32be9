import { describe, expect, test } from "vitest";
import { KEY, loadApp, postInit, rpc, toolCall } from "@/tests/support/app";
import { bearer } from "@/tests/support/issuer";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

describe.each(PROTOCOL_VERSIONS)("for a %s client", (era) => {
  test("an object comes both structured and as text", async () => {
    const { call } = await (await loadApp()).connect(era);
    expect(await call("mirror", { count: 2 })).toMatchObject({
      structuredContent: { args: { count: 2 } },
      content: [{ type: "text", text: '{"args":{"count":2}}' }],
    });
  });

  test("a ToolError arrives with its hint, from tools, resources, prompts and completions", async () => {
    const { call, client } = await (await loadApp()).connect(era);
    const text = "No such order.\nHint: List the orders first.";
    expect(await call("refuse", {})).toMatchObject({ isError: true, content: [{ text }] });
    for (const request of others(client, "refuse")) await expect(request()).rejects.toThrow(text);
  });

  test("any other error is logged, and the client gets only the request id", async () => {
    const app = await loadApp();
    const { call, client } = await app.connect(era);
    const seen = [(await call("crash", {})).content[0].text];
    for (const request of others(client, "crash"))
      seen.push(await request().catch((error) => error.message));
    const crashes = async () =>
      (await app.logs()).filter((line) => line.error?.includes("internal detail"));
    await expect.poll(async () => (await crashes()).length).toBe(4);
    expect(seen).toEqual(
      (await crashes()).map(({ requestId }) => expect.stringContaining(requestId)),
    );
    expect(seen.join()).not.toContain("internal detail");
  });

  test("a timeout aborts the signal and says so", async () => {
    const app = await loadApp();
    const result = await (await app.connect(era)).call("hang", {});
    expect(result).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("timed out after 0.05 s") }],
    });
    expect(await app.logs()).toContainEqual({ stopped: "hang" });
  });

  test("resources and prompts are listed, read and completed", async () => {
    const { client } = await (await loadApp()).connect(era);
    expect((await client.listResources()).resources).toMatchObject([{ uri: "fixture://readme" }]);
    expect((await client.listResourceTemplates()).resourceTemplates).toMatchObject([
      { uriTemplate: "fixture://{+how}" },
    ]);
    expect((await client.readResource({ uri: "fixture://readme" })).contents[0].text).toBe(
      "Read me",
    );
    expect((await client.readResource({ uri: "fixture://a%20b/c" })).contents[0].text).toBe(
      "Went a b/c",
    );
    await expect(client.readResource({ uri: "other://x" })).rejects.toThrow(/not found/i);
    expect((await client.listPrompts()).prompts).toMatchObject([
      { arguments: [{ name: "how", required: true }] },
    ]);
    const { messages } = await client.getPrompt({ name: "behave", arguments: { how: "well" } });
    expect(messages).toEqual([{ role: "user", content: { type: "text", text: "Went well" } }]);
    await expect(client.getPrompt({ name: "behave" })).rejects.toThrow(/how: expected string/);
    const { completion } = await client.complete({
      ref: { type: "ref/prompt", name: "behave" },
      argument: { name: "how", value: "" },
    });
    expect([completion.values.length, completion.total, completion.hasMore]).toEqual([
      100,
      150,
      true,
    ]);
  });
});

const others = (client, how) => [
  () => client.readResource({ uri: `fixture://${how}` }),
  () => client.getPrompt({ name: "behave", arguments: { how } }),
  () =>
    client.complete({
      ref: { type: "ref/resource", uri: "fixture://{+how}" },
      argument: { name: "how", value: how },
    }),
];

describe("the log", () => {
  test.each([
    [
      toolCall("echo", { message: "private words" }),
      { method: "tools/call", tool: "echo", outcome: "ok" },
    ],
    [toolCall("refuse"), { tool: "refuse", outcome: "tool_error" }],
    [toolCall("echo", { message: ["private words"] }), { outcome: "invalid_arguments" }],
    [toolCall("hang"), { outcome: "timeout" }],
    [toolCall("crash"), { level: "error", outcome: "internal_error" }],
    [rpc("no/such\nmethod"), { method: "no/such\nmethod", outcome: "protocol_error" }],
    ['{"private words', { method: "POST", status: 400, outcome: "parse_error" }],
  ])("has one line for %j, with no arguments, results or secrets", async (body, fields) => {
    for (const accept of ["application/json", "text/event-stream"]) {
      const app = await loadApp({ MCP_API_KEY: KEY, UPSTREAM_SECRET: "upstream-secret" });
      const response = await app.post(body, { ...bearer(KEY), accept });
      await response.text();
      const requestId = response.headers.get("x-request-id");
      const expected = {
        ...fields,
        requestId,
        caller: expect.stringMatching(/^key:\w{12}$/),
        durationMs: expect.any(Number),
      };
      expect((await app.logs()).filter((line) => !line.stopped)).toMatchObject([expected]);
      expect(JSON.stringify(await app.logs())).not.toMatch(
        new RegExp(`private words|upstream-secret|${KEY}`),
      );
    }
  });

  test("notes a caller that went away", async () => {
    const app = await loadApp();
    const controller = new AbortController();
    const init = postInit(toolCall("slow", { steps: 500 }), { accept: "text/event-stream" });
    await app.send({ ...init, signal: controller.signal });
    controller.abort();
    await expect
      .poll(async () => (await app.logs()).filter((line) => line.tool))
      .toMatchObject([{ outcome: "cancelled" }]);
  });

  test.each([
    ["trace-1:a.b", true],
    ["two words", false],
    ["x".repeat(200), false],
  ])("the request id %j is kept: %s", async (id, kept) => {
    const app = await loadApp();
    const seen = JSON.parse(
      (await app.call("whoami", {}, { "x-request-id": id, "x-tenant": "t1" })).content[0].text,
    );
    expect(seen).toMatchObject({
      requestId: kept ? id : expect.stringMatching(/^[\da-f-]{36}$/),
      tenant: "t1",
    });
    expect(await app.logs()).toMatchObject([{ requestId: seen.requestId }]);
  });
});
