import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test } from "vitest";
import { loadRoute } from "@/tests/support/route";

const KEY = "test-key-0123456789abcdef";
const CHILD = `
  const { McpServer } = await import("@modelcontextprotocol/server");
  const { StdioServerTransport } = await import("@modelcontextprotocol/server/stdio");
  const mcp = new McpServer({ name: "child", version: "1" });
  const state = { pid: process.pid, env: process.env, cancelled: false };
  mcp.registerTool("state", {}, () => ({ content: [{ type: "text", text: JSON.stringify(state) }] }));
  mcp.registerTool("die", {}, () => process.exit(1));
  mcp.registerTool("wait", {}, ({ mcpReq: { notify, signal, _meta } }) => new Promise(() => {
    signal.onabort = () => { state.cancelled = true; };
    notify({ method: "notifications/progress", params: { ..._meta, progress: 1 } });
  }));
  await mcp.connect(new StdioServerTransport());`;

afterEach(async () => {
  for (const child of globalThis.mcpChildren?.values() ?? []) await (await child.client)?.close();
  globalThis.mcpChildren?.clear();
});

/** The route with only the bridge: the example, or else a child that runs `code`. */
function open(settings, code, own = []) {
  return loadRoute({ MCP_API_KEY: KEY, ...settings }, async () => {
    const [{ defineServer, defineTool }, { bridge }, { serveChild }] = [
      await import("@next-mcp-starter/core"),
      await import("."),
      await import("./serve"),
    ];
    const command = { command: process.execPath, args: ["--input-type=module", "-e", code] };
    const setup = code ? (mcp, { caller }) => serveChild(mcp, caller, command) : bridge;
    const tools = own.map((name) => defineTool({ name, handler: () => "Ours" }));
    return { server: defineServer({ name: "test", version: "1", description: "", tools, setup }) };
  });
}

describe.each(["2025", "2026"])("for a %s client", (era) => {
  const connect = async (...args) => (await open(...args)).connect(era, { "x-api-key": KEY });

  test("the filesystem server reads and writes in its folder, and nowhere else", async () => {
    const parent = realpathSync(mkdtempSync(join(tmpdir(), "bridge-")));
    onTestFinished(() => rmSync(parent, { recursive: true }));
    mkdirSync(join(parent, "shared"));
    writeFileSync(join(parent, "private.txt"), "private");
    const { client, call } = await connect({ BRIDGE_FOLDER: join(parent, "shared") });
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name)).toContain("read_text_file");
    expect(JSON.stringify(tools)).not.toContain("draft-07");
    const path = join(parent, "shared/a.txt");
    await call("write_file", { path, content: "hello" });
    expect(readFileSync(path, "utf8")).toBe("hello");
    expect((await call("read_text_file", { path })).content[0].text).toBe("hello");
    expect((await call("read_text_file", { path: join(parent, "private.txt") })).isError).toBe(
      true,
    );
  });

  test("progress and cancellation pass, secrets do not, and a dead child comes back", async () => {
    const { client, call } = await connect({ SHOP: "shop-secret" }, CHILD);
    const state = async () => JSON.parse((await call("state", {})).content[0].text);
    const first = await state();
    expect(JSON.stringify(first.env)).not.toMatch(new RegExp(`shop-secret|${KEY}`));
    expect((await call("die", {})).isError).toBe(true);
    expect((await state()).pid).not.toBe(first.pid);

    await call("wait", {}, { onprogress: () => client.close() }).catch(() => {});
    const again = await connect({}, CHILD);
    await expect
      .poll(async () => (await again.call("state", {})).content[0].text)
      .toContain('"cancelled":true');
  });
});

test.each([
  [{ VERCEL: "1" }, CHILD, "Vercel has none"],
  [{ NODE_ENV: "production", MCP_API_KEY: "" }, CHILD, "this server is open"],
  [{}, "process.exit(1)", "did not start"],
])("case %#: with %j it serves nothing, and the log says why", async (settings, code, why) => {
  const route = await open(settings, code);
  const { client } = await route.connect("2026", { "x-api-key": KEY });
  expect((await client.listTools()).tools).toEqual([]);
  expect(JSON.stringify(await route.logs())).toContain(why);
});

/** A child with no SDK to keep it in line. `answers` is the source of its results, by method. */
const rawChild = (answers) => `
  const send = (message) => console.log(JSON.stringify({ jsonrpc: "2.0", ...message }));
  const tools = [{ name: "first", inputSchema: { type: "object" } }];
  const answers = {
    initialize: ({ protocolVersion }) => ({ protocolVersion, capabilities: { tools: { listChanged: true } }, serverInfo: { name: "raw", version: "1" } }),
    "tools/list": () => ({ tools }),
    "tools/call": (params) => ({ content: [{ type: "text", text: JSON.stringify(params.arguments) }] }),
    ${answers}
  };
  (await import("node:readline")).createInterface({ input: process.stdin }).on("line", (line) => {
    const { id, method, params } = JSON.parse(line);
    const result = id === undefined ? undefined : answers[method](params);
    if (result) send({ id, result });
  });`;

describe.each(["2025", "2026"])("an odd child, for a %s client", (era) => {
  async function connect(answers) {
    const route = await open({}, rawChild(answers), ["own"]);
    const { client, call } = await route.connect(era, { "x-api-key": KEY });
    const names = async () => (await client.listTools()).tools.map(({ name }) => name);
    return { ...route, names, text: async (...args) => (await call(...args)).content[0].text };
  }

  test("each odd tool costs at most itself, and the child checks its own arguments", async () => {
    const field = (schema) => ({ type: "object", properties: { a: schema } });
    const phone = field({ type: "string", pattern: String.raw`^\d{3}\-\d{4}$` });
    const tools = [
      { name: "phone", inputSchema: phone },
      {
        name: "dangling",
        inputSchema: field({ $ref: "#/$defs/none" }),
        outputSchema: field({ $ref: "#/$defs/none" }),
      },
      { name: "empty", inputSchema: {} },
      { name: "nullable", inputSchema: field({ anyOf: [{ type: "string" }, { type: "null" }] }) },
      ...["own", "phone", "constructor", 7].map((name) => ({ name, inputSchema: phone })),
      null,
    ];
    const { names, text, logs } = await connect(
      `"tools/list": () => ({ tools: ${JSON.stringify(tools)}, nextCursor: null })`,
    );
    await expect.poll(names).toEqual(["own", "phone", "dangling", "empty", "nullable"]);
    expect([await text("own", {}), await text("nullable", { a: null })]).toEqual([
      "Ours",
      '{"a":null}',
    ]);
    expect((await logs()).filter(({ message }) => message?.includes("is skipped"))).toHaveLength(5);
  });

  test("our own tool answers while the child has not", async () => {
    const { text, logs } = await connect("initialize() {}");
    expect(await text("own", {})).toBe("Ours");
    expect(JSON.stringify(await logs())).not.toContain("did not start");
  });

  test("a changed list is read again, and a large result is passed on", async () => {
    const { names, text } = await connect(`"tools/call"() {
      tools.push({ name: "second", inputSchema: { type: "object" } });
      send({ method: "notifications/tools/list_changed" });
      return { content: [{ type: "text", text: "x".repeat(11_200_000) }] };
    }`);
    expect((await text("first", {})).length).toBe(11_200_000);
    await expect.poll(names).toEqual(["own", "first", "second"]);
  });
});
