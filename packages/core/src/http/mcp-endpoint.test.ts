import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { loadApp, loadWith, messagesOf, postInit, rpc, toolCall } from "@/tests/support/app";

const hello = toolCall("echo", { message: "hi" });
const STREAMS = { accept: "application/json, text/event-stream" };
const modern = (method, params = {}, headers = {}) => [
  rpc(method, {
    ...params,
    _meta: {
      ...params._meta,
      "io.modelcontextprotocol/protocolVersion": "2026-07-28",
      "io.modelcontextprotocol/clientCapabilities": {},
    },
  }),
  {
    "mcp-protocol-version": "2026-07-28",
    "mcp-method": method,
    ...(params.name && { "mcp-name": params.name }),
    ...headers,
  },
];

describe("methods", () => {
  test.each([
    ["GET", STREAMS],
    ["DELETE", {}],
    ["PUT", {}],
    ["PATCH", {}],
  ])("%s %o gets 405 with Allow", async (method, headers) => {
    const response = await (await loadApp()).send({ method, headers });
    expect(response.status).toBe(405);
    expect(response.headers.get("allow")).toContain("POST");
    expect((await response.json()).error.message).toContain("Use POST");
  });

  test("a plain GET describes the server", async () => {
    const response = await (await loadApp()).send({ headers: { host: "localhost:3030" } });
    expect(await response.json()).toEqual({
      name: "fixture",
      version: "1.2.3",
      protocol: "MCP",
      transport: "streamable-http",
      status: "ok",
      tools: expect.arrayContaining(["echo"]),
      usage: expect.stringContaining("http://localhost:3030/mcp"),
    });
  });

  test("subscriptions/listen ends by itself, and is logged", async () => {
    const app = await loadApp();
    const notifications = {
      toolsListChanged: true,
      promptsListChanged: true,
      resourcesListChanged: true,
    };
    const messages = await messagesOf(
      await app.post(...modern("subscriptions/listen", { notifications }, STREAMS)),
    );
    expect(messages.at(-1)).toHaveProperty("result");
    expect(await app.logs()).toMatchObject([{ method: "subscriptions/listen", outcome: "ok" }]);
  });
});

describe("Accept", () => {
  test.each([
    {},
    { accept: "*/*" },
    { accept: "application/json" },
    { accept: "application/json, text/event-stream;q=0" },
  ])("%o gets plain JSON in both eras, even when the tool reports progress", async (headers) => {
    const app = await loadApp();
    const params = { name: "slow", arguments: { steps: 1 }, _meta: { progressToken: 1 } };
    for (const request of [
      [rpc("tools/call", params), headers],
      modern("tools/call", params, headers),
    ]) {
      const response = await app.post(...request);
      expect(response.headers.get("content-type")).toBe("application/json");
      expect(await response.json()).toMatchObject({
        id: 1,
        result: { content: [{ text: "Done" }] },
      });
    }
  });

  test("a client that takes only streams is served", async () => {
    const response = await (await loadApp()).post(hello, { accept: "text/event-stream" });
    expect(response.headers.get("content-type")).toBe("text/event-stream");
    expect(await messagesOf(response)).toMatchObject([
      { result: { content: [{ text: "Tool echo: hi" }] } },
    ]);
  });
});

describe("bodies", () => {
  const text = JSON.stringify(toolCall("echo", { message: "café" }));
  test.each([
    ["broken JSON", '{"jsonrpc":', /not valid JSON/],
    ["an empty body", "", /empty/],
    ["a legacy code page", Buffer.from(text, "latin1"), /not UTF-8/],
    ["UTF-16", Buffer.from(JSON.stringify(hello), "utf16le"), /not UTF-8/],
    ["gzip", gzipSync(text), /uncompressed/],
  ])("%s gets 400 with -32700 and the cause", async (_name, body, cause) => {
    const response = await (await loadApp()).post(body);
    expect(response.status).toBe(400);
    expect((await response.json()).error).toEqual({
      code: -32700,
      message: expect.stringMatching(cause),
    });
  });

  test("a byte-order mark and an oddly written content type change nothing", async () => {
    const response = await (await loadApp()).post(`\uFEFF${text}\r\n`, {
      "content-type": "Application/JSON; charset=UTF-8",
    });
    expect((await response.json()).result.content[0].text).toBe("Tool echo: café");
  });

  test("a form's content type gets 415", async () => {
    const response = await (await loadApp()).post(hello, { "content-type": "text/plain" });
    expect(response.status).toBe(415);
  });

  test("4 MiB is served, and one byte more is not", async () => {
    const app = await loadApp();
    const body = JSON.stringify(hello).padEnd(4 * 1024 * 1024);
    expect((await app.post(body)).status).toBe(200);
    expect((await app.post(`${body} `)).status).toBe(413);
  });

  test.each([
    [{}, 6],
    [{ "content-length": "50000000" }, 1],
  ])("an endless body with %o gets 413 within %i MiB", async (headers, most) => {
    let sent = 0;
    const body = new ReadableStream({
      pull(controller) {
        sent++;
        controller.enqueue(new Uint8Array(1024 * 1024).fill(32));
      },
    });
    expect((await (await loadApp()).post(body, headers)).status).toBe(413);
    expect(sent).toBeLessThanOrEqual(most);
  });

  test.each([
    [64, 200],
    [65, 400],
    [200_000, 400],
  ])("JSON nested %i deep gets %i", async (depth, status) => {
    const inner = "[".repeat(depth - 2) + "]".repeat(depth - 2);
    const response = await (await loadApp()).post(
      `{"jsonrpc":"2.0","id":1,"method":"ping","params":{"a":${inner}}}`,
    );
    expect(response.status).toBe(status);
  });
});

describe("ids and batches", () => {
  test("calls at once with one id each get their own answer", async () => {
    const app = await loadApp();
    const texts = Array.from({ length: 20 }, (_, i) => `caller ${i}`);
    const results = await Promise.all(texts.map((message) => app.call("echo", { message })));
    expect(results.map((result) => result.content[0].text)).toEqual(
      texts.map((text) => `Tool echo: ${text}`),
    );
  });

  test("a batch gets a list of answers", async () => {
    const answers = await (await (await loadApp()).post([hello, rpc("ping", {}, 2)])).json();
    expect(answers.map(({ id }) => id).sort()).toEqual([1, 2]);
  });

  test.each([
    ["repeats an id", hello],
    [
      "cancels itself",
      { jsonrpc: "2.0", method: "notifications/cancelled", params: { requestId: 1 } },
    ],
  ])("a batch that %s is refused", async (_name, second) => {
    const response = await (await loadApp()).post([hello, second]);
    expect([response.status, (await response.json()).error.code]).toEqual([400, -32600]);
  });
});

describe("the 2026 revision", () => {
  test.each([
    [{}, "public"],
    [{ MCP_API_KEY: "k".repeat(16) }, "private"],
  ])("with %o, lists may be cached as %s", async (settings, cacheScope) => {
    // With nothing to narrow, every caller of an open server gets the same list.
    const app = await loadWith(() => ({}), { ...settings, NODE_ENV: "production" });
    const response = await app.post(...modern("tools/list", {}, { "x-api-key": "k".repeat(16) }));
    expect((await response.json()).result).toMatchObject({ ttlMs: 300_000, cacheScope });
  });

  test.each([
    ["eu", 200],
    ["us", 400],
  ])("Mcp-Param-Region: %s for region eu gets %i", async (header, status) => {
    const params = { name: "regional", arguments: { region: "eu" } };
    const response = await (await loadApp()).post(
      ...modern("tools/call", params, { "mcp-param-region": header }),
    );
    expect(response.status).toBe(status);
  });

  test("null arguments are no arguments", async () => {
    const response = await (await loadApp()).post(
      ...modern("tools/call", { name: "picture", arguments: null }),
    );
    expect((await response.json()).result.content[0].type).toBe("image");
  });
});

describe("origins", () => {
  const own = { NEXT_PUBLIC_APP_URL: "mcp.example.com/" };
  test.each([
    ["http://localhost:6274", {}, 200],
    ["http://[::1]:3000", {}, 200],
    ["https://claude.ai", {}, 200],
    ["https://chatgpt.com", {}, 200],
    ["https://mcp.example.com", own, 200],
    [
      "https://app.example",
      { MCP_ALLOWED_ORIGINS: "https://a.example, HTTPS://App.example/" },
      200,
    ],
    ["chrome-extension://abc", { MCP_ALLOWED_ORIGINS: "chrome-extension://abc" }, 200],
    ["https://any.example", { MCP_ALLOWED_ORIGINS: "*" }, 200],
    ["https://host.example", { VERCEL: "1" }, 200],
    ["https://host.example", {}, 403],
    ["http://mcp.example.com", own, 403],
    ["https://claude.ai.other.example", {}, 403],
    ["http://localhost.other.example", {}, 403],
    ["http://127.0.0.1.other.example", {}, 403],
    ["null", {}, 403],
  ])("%s with %o gets %i, and so does its preflight", async (origin, settings, status) => {
    const app = await loadApp(settings);
    const headers = { origin, host: "host.example" };
    const [call, preflight] = [
      await app.post(hello, headers),
      await app.send({ method: "OPTIONS", headers }),
    ];
    expect([call.status, preflight.status]).toEqual([status, status === 200 ? 204 : 403]);
    for (const response of [call, preflight]) {
      expect(response.headers.get("access-control-allow-origin")).toBe(
        status === 200 ? origin : null,
      );
    }
  });

  test("a preflight comes before auth, and a refusal can be read by the page", async () => {
    const app = await loadApp({ MCP_API_KEY: "k".repeat(16) });
    const asked =
      "authorization, x-api-key, mcp-protocol-version, mcp-method, mcp-name, mcp-param-region";
    const headers = { origin: "https://claude.ai", "access-control-request-headers": asked };
    const preflight = await app.send({ method: "OPTIONS", headers });
    expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([
      204,
      asked,
    ]);
    const refusal = await app.send(postInit(hello, headers));
    expect([refusal.status, refusal.headers.get("access-control-allow-origin")]).toEqual([
      401,
      "https://claude.ai",
    ]);
    expect(refusal.headers.get("access-control-expose-headers")).toContain("WWW-Authenticate");
  });
});
