import { requireScopes } from "@modelcontextprotocol/server";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { KEY, loadWith, rpc, toolCall } from "@/tests/support/app";
import { bearer, mockIssuer } from "@/tests/support/issuer";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

const text = (text) => ({ content: [{ type: "text", text }] });
const errors = async (app) => (await app.logs()).flatMap((line) => line.error ?? []);

describe.each(PROTOCOL_VERSIONS)("for a %s client", (era) => {
  test("what setup registers is behind the guards, and knows its caller", async () => {
    const app = await loadWith(
      () => ({
        async setup(mcp) {
          await new Promise(setImmediate);
          mcp.registerTool("who", {}, (sdk) => text(sdk.http.authInfo.extra.caller.kind));
          mcp.registerPrompt("hi", {}, () => ({ messages: [] }));
        },
      }),
      { MCP_API_KEY: KEY },
    );
    await expect(app.connect(era)).rejects.toThrow();
    const { client, call } = await app.connect(era, bearer(KEY));
    expect(await call("who", {})).toMatchObject(text("key"));
    expect((await client.listPrompts()).prompts).toMatchObject([{ name: "hi" }]);
  });

  test("a setup that throws is logged with its cause, and masked", async () => {
    const app = await loadWith(() => ({ setup: () => Promise.reject(new Error("no database")) }));
    await expect(app.connect(era)).rejects.not.toThrow("no database");
    expect(await errors(app)).toEqual([expect.stringContaining("no database")]);
  });

  test("a name used twice is an error that names it", async () => {
    const app = await loadWith(({ defineTool }) => ({
      tools: [defineTool({ name: "twice", handler: () => "" })],
      setup: (mcp) => mcp.registerTool("twice", {}, () => text("")),
    }));
    const { client, call } = await app.connect(era);
    await expect(client.listTools()).rejects.toThrow();
    await expect(call("twice", {})).rejects.toThrow();
    expect(await errors(app)).toEqual(
      Array(2).fill(expect.stringContaining("Tool twice is already")),
    );
  });

  test("a crash in a resource of setup is masked, and a BigInt still gets an answer", async () => {
    const app = await loadWith(() => ({
      setup(mcp) {
        mcp.registerResource("a", "a://b", {}, () => Promise.reject(new Error("private")));
        mcp.registerTool("big", {}, () => ({ content: [], structuredContent: { n: 1n } }));
      },
    }));
    const { client, call } = await app.connect(era);
    await expect(client.readResource({ uri: "a://b" })).rejects.toThrow("request id");
    await expect(call("big", {})).rejects.toThrow("request id");
    await expect
      .poll(() => errors(app))
      .toEqual([expect.stringContaining("private"), expect.stringContaining("BigInt")]);
  });

  test("an array in structuredContent arrives in the form of that era", async () => {
    const app = await loadWith(({ defineTool }) => ({
      tools: [
        defineTool({
          name: "list",
          handler: () => ({ ...text("two"), structuredContent: [1, 2] }),
        }),
      ],
    }));
    const { structuredContent } = await (await app.connect(era)).call("list", {});
    expect(structuredContent).toEqual(era === "2025" ? { result: [1, 2] } : [1, 2]);
  });

  test("concurrent calls from two keys never see each other's caller or headers", async () => {
    const app = await loadWith(
      ({ defineTool }) => ({
        tools: [
          defineTool({
            name: "who",
            inputSchema: { wait: z.int() },
            async handler({ wait }, context) {
              await new Promise((resolve) => setTimeout(resolve, wait));
              return `${context.caller.id} ${context.headers.get("x-tenant")}`;
            },
          }),
        ],
      }),
      { MCP_API_KEY: `${KEY}a,${KEY}b` },
    );
    const clients = await Promise.all(
      ["a", "b"].map((who) => app.connect(era, { ...bearer(KEY + who), "x-tenant": who })),
    );
    const ask = async (n) =>
      (await clients[n % 2].call("who", { wait: (n * 7) % 23 })).content[0].text;
    const alone = [await ask(0), await ask(1)];
    expect(new Set(alone.flatMap((answer) => answer.split(" "))).size).toBe(4);
    const numbers = [...Array(100).keys()];
    expect(await Promise.all(numbers.map(ask))).toEqual(numbers.map((n) => alone[n % 2]));
  });
});

const regional =
  (header) =>
  ({ defineTool }) => ({
    tools: [
      defineTool({
        name: "regional",
        inputSchema: { region: z.string().meta({ "x-mcp-header": header }) },
        handler: ({ region }) => region,
      }),
    ],
  });

test("a bad x-mcp-header is named in the log, once", async () => {
  const app = await loadWith(regional("two words"));
  for (const id of [1, 2]) await app.post(rpc("tools/list", {}, id));
  expect((await app.logs()).filter(({ level }) => level === "warn")).toMatchObject([
    { message: expect.stringMatching(/regional.*x-mcp-header/) },
  ]);
});

test.each([
  ["eu", 200],
  ["us", 400],
])("arguments sent as a string are checked against Mcp-Param-Region: %s", async (sent, status) => {
  const body = toolCall("regional", '{"region":"eu"}');
  body.params._meta = {
    "io.modelcontextprotocol/protocolVersion": "2026-07-28",
    "io.modelcontextprotocol/clientCapabilities": {},
  };
  const response = await (await loadWith(regional("Region"))).post(body, {
    "mcp-protocol-version": "2026-07-28",
    "mcp-method": "tools/call",
    "mcp-name": "regional",
    "mcp-param-region": sent,
  });
  expect(response.status).toBe(status);
});

test("lists that setup may vary are private, even on an open server", async () => {
  const scope = async (fields) =>
    (await (await (await loadWith(() => fields)).connect("2026")).client.listTools()).cacheScope;
  expect([await scope({}), await scope({ setup() {} })]).toEqual(["public", "private"]);
});

test("the SDK's scopeChallenge is held to the same rules as `scopes`", async () => {
  const issuer = await mockIssuer();
  const setup = (mcp) =>
    mcp.registerTool("write", { scopeChallenge: requireScopes("write") }, () => text("Written"));
  const app = await loadWith(() => ({ setup }), { ...issuer.settings, MCP_API_KEY: KEY });
  for (const token of [KEY, await issuer.sign({ scope: "write" })]) {
    expect(await app.call("write", {}, bearer(token))).toMatchObject(text("Written"));
    expect(await (await app.connect("2026", bearer(token))).call("write", {})).toMatchObject(
      text("Written"),
    );
  }
  const { status, headers } = await app.post(toolCall("write"), bearer(await issuer.sign()));
  expect([status, headers.get("www-authenticate")]).toEqual([
    403,
    expect.stringMatching(/scope="write", resource_metadata="https:/),
  ]);
});

test("verifyToken's claims are in authInfo.extra", async () => {
  const app = await loadWith(() => ({
    verifyToken: () => ({ id: 7, claims: { userId: "u7" } }),
    setup: (mcp) => mcp.registerTool("who", {}, (sdk) => text(sdk.http.authInfo.extra.userId)),
  }));
  expect(await app.call("who", {}, bearer("any"))).toMatchObject(text("u7"));
});

test("an API's JSON cannot pass for a task", async () => {
  const data = { resultType: "task", taskId: "1", status: "working" };
  const app = await loadWith(({ defineTool }) => ({
    tools: [defineTool({ name: "t", handler: () => data })],
  }));
  expect((await (await app.connect("2026")).call("t", {})).structuredContent).toEqual(data);
});
