import { describe, expect, test } from "vitest";
import { KEY, loadWith, toolCall } from "@/tests/support/app";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

const MESSAGE = "The order service is unavailable.";

/** Defines a tool that throws a `ToolError` with these options. */
const failingTool = ({ defineTool, ToolError }, options) =>
  defineTool({
    name: "orders",
    handler() {
      throw new ToolError(MESSAGE, options);
    },
  });

const errorsIn = (logs) => logs.flatMap((line) => line.error ?? []);

describe.each(PROTOCOL_VERSIONS)("a ToolError's cause, for a %s client", (protocolVersion) => {
  async function callFailingTool(options) {
    const app = await loadWith((lib) => ({ tools: [failingTool(lib, options)] }));
    const result = await (await app.connect(protocolVersion)).call("orders", {});
    return { result, logs: await app.logs() };
  }

  test("does not reach the client", async () => {
    const { result } = await callFailingTool({ hint: "Retry.", cause: new Error("db is down") });
    expect(result).toMatchObject({
      isError: true,
      content: [{ type: "text", text: `${MESSAGE}\nHint: Retry.` }],
    });
    expect(JSON.stringify(result)).not.toContain("db is down");
  });

  test("is logged once under the request's ID, and the outcome stays tool_error", async () => {
    const { logs } = await callFailingTool({ cause: new Error("db is down") });
    const request = logs.find((line) => line.tool === "orders");
    expect(request.outcome).toBe("tool_error");
    expect(logs.filter((line) => line.error)).toMatchObject([
      { level: "error", requestId: request.requestId, error: expect.stringMatching(/db is down/) },
    ]);
  });

  test("is optional, and no error is logged without it", async () => {
    const { logs } = await callFailingTool({ hint: "Retry." });
    expect(logs.filter((line) => line.level === "error")).toEqual([]);
  });
});

test("secrets and the caller's token are hidden in the logged cause", async () => {
  const token = "a-callers-token";
  const app = await loadWith(
    (lib) => ({
      tools: [failingTool(lib, { cause: new Error(`sent ${token} and ${KEY}`) })],
      verifyToken: () => ({ id: "ada" }),
    }),
    { ORDERS_API_KEY: KEY },
  );
  await app.call("orders", {}, { authorization: `Bearer ${token}` });
  expect(errorsIn(await app.logs())).toEqual([
    expect.stringContaining("sent [hidden] and [hidden]"),
  ]);
});

test.each([
  ["orders", "crash"],
  ["crash", "orders"],
])("a cause does not displace a crash in a batch of %s and %s", async (...names) => {
  const app = await loadWith((lib) => ({
    tools: [
      failingTool(lib, { cause: new Error("db is down") }),
      lib.defineTool({ name: "crash", handler: () => Promise.reject(new Error("a real bug")) }),
    ],
  }));
  await (await app.post(names.map((name, id) => toolCall(name, {}, id)))).text();
  const logs = await app.logs();
  expect(logs.find((line) => line.outcome)).toMatchObject({
    outcome: "internal_error",
    error: expect.stringContaining("a real bug"),
  });
  expect(errorsIn(logs)).toContainEqual(expect.stringContaining("db is down"));
});

test("a ToolError exposes its cause like any other Error", async () => {
  const { ToolError } = await import("@next-mcp-starter/core");
  const cause = new Error("db is down");
  expect(new ToolError(MESSAGE, { cause }).cause).toBe(cause);
});

test("callTool throws the tool's own message rather than the cause", async () => {
  const lib = await import("@next-mcp-starter/core");
  const tool = failingTool(lib, { cause: "db is down" });
  await expect(lib.callTool(tool, {})).rejects.toMatchObject({
    message: MESSAGE,
    code: "tool_error",
  });
});
