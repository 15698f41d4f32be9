import fc from "fast-check";
import { expect, test } from "vitest";
import { loadApp, rpc, toolCall } from "@/tests/support/app";

const methods =
  `initialize ping server/discover tools/list tools/call resources/read resources/list prompts/get
  completion/complete logging/setLevel subscriptions/listen notifications/cancelled __proto__`.split(
    /\s+/,
  );
const junk = fc.jsonValue({ maxDepth: 3 });
const or = (...values) => fc.oneof(fc.constantFrom(...values), fc.constantFrom(...values), junk);
const partial = (shape) => fc.record(shape, { requiredKeys: [] });

const args = fc.dictionary(
  fc.constantFrom("count", "flag", "size", "tags", "nested", "message", "how", "__proto__"),
  fc.oneof(junk, fc.json({ maxDepth: 2 })),
);
const envelope = {
  "io.modelcontextprotocol/protocolVersion": "2026-07-28",
  "io.modelcontextprotocol/clientCapabilities": {},
};
const message = fc.record({
  jsonrpc: fc.constant("2.0"),
  id: or(1, 2, "a", undefined),
  method: or(...methods),
  params: fc.oneof(
    junk,
    partial({
      name: or("echo", "mirror", "behave", "ask"),
      arguments: fc.oneof(args, junk),
      uri: or("fixture://%", "fixture://readme"),
      requestId: or(1, 2),
      _meta: or(envelope, { progressToken: 1 }),
    }),
  ),
});
const truncated = fc
  .tuple(message, fc.nat(200))
  .map(([value, end]) => JSON.stringify(value).slice(0, end));

test("no body gets a 5xx, an empty answer or a hang", async () => {
  const app = await loadApp({ MCP_RATE_LIMIT: "0" });
  const bodies = fc.oneof(
    message,
    message,
    fc.array(message, { maxLength: 3 }),
    junk,
    truncated,
    fc.uint8Array(),
  );
  const property = fc.asyncProperty(
    bodies,
    fc.boolean(),
    fc.boolean(),
    async (body, streams, isModern) => {
      const method = methods.includes(body?.method) ? body.method : "tools/call";
      const response = await app.post(body, {
        ...(streams && { accept: "application/json, text/event-stream" }),
        ...(isModern && {
          "mcp-protocol-version": "2026-07-28",
          "mcp-method": method,
          "mcp-name": "mirror",
        }),
      });
      expect(response.status).toBeLessThan(500);
      expect(await response.text()).toMatch(response.status === 202 ? /^$/ : /"(result|error)":/);
    },
  );
  await fc.assert(property, { seed: 2026, numRuns: 1500, timeout: 10_000 });
  expect((await app.post(rpc("ping"))).status).toBe(200);
});

test("no arguments crash a tool", async () => {
  const app = await loadApp({ MCP_RATE_LIMIT: "0" });
  const property = fc.asyncProperty(args, async (sent) => {
    const { result } = await (await app.post(toolCall("mirror", { count: 1, ...sent }))).json();
    expect(result.content[0].text).toMatch(result.isError ? /^Invalid arguments: / : /^\{"args":/);
  });
  await fc.assert(property, { seed: 2026, numRuns: 500, timeout: 10_000 });
});
