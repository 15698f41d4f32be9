import { requireScopes } from "@modelcontextprotocol/server";
import { expect, test } from "vitest";
import { loadWith, ORIGIN, postInit, rpc, toolCall } from "@/tests/support/app";
import { bearer } from "@/tests/support/issuer";
import { defineServer, defineTool } from "./index.ts";

const annotations = { readOnlyHint: true };
const handler = () => "Ran";
const ALL = ["find_order", "refund", "find_person", "ping", "sdk_read", "sdk_write"];

async function open(more = {}, settings = {}) {
  const app = await loadWith(
    ({ defineTool }) => ({
      tools: [
        defineTool({ name: "find_order", toolset: "orders", annotations, handler }),
        defineTool({
          name: "refund",
          toolset: "orders",
          aliases: ["pay_back"],
          scopes: ["money"],
          handler,
        }),
        defineTool({ name: "find_person", toolset: "people", annotations, handler }),
        defineTool({ name: "ping", annotations, handler }),
        defineTool({
          name: "purge",
          toolset: "staff",
          aliases: ["wipe"],
          allow: () => false,
          handler,
        }),
      ],
      setup(mcp) {
        const result = () => ({ content: [{ type: "text", text: "Ran" }] });
        mcp.registerTool("sdk_read", { annotations }, result);
        mcp.registerTool("sdk_write", {}, result);
      },
      ...more,
    }),
    settings,
  );
  const routes = {
    mcp: await import("@/app/mcp/route"),
    list: await import("@/app/api/tools/route"),
    call: await import("@/app/api/tools/[name]/route"),
    openapi: await import("@/app/api/openapi.json/route"),
  };
  const send = (route, path, init) => routes[route].POST(new Request(ORIGIN + path, init));
  const ask = async (query, body, headers) =>
    (await send("mcp", `/mcp${query}`, postInit(body, headers))).json();
  return { ...app, send, ask };
}
const namesOf = ({ tools }) => tools.map((tool) => tool.name ?? tool);
const READERS = ["find_order", "find_person", "ping", "sdk_read"];

test.each([
  ["", {}, ALL],
  ["?readonly=false", {}, ALL],
  ...[
    "readonly=true",
    "readonly",
    "readonly=1",
    "readOnly=TRUE",
    "read-only=yes",
    "read_only=%20on",
  ].map((one) => [`?${one}`, {}, READERS]),
  ["?readonly=false", { "x-mcp-readonly": "true" }, READERS],
  ["?toolsets=people", {}, ["find_person", "ping", "sdk_read", "sdk_write"]],
  ["?toolsets=Orders,%20people,", {}, ALL],
  ["?toolsets=orders&toolset=people", {}, ALL],
  ["?toolsets=orders&readonly=true", {}, ["find_order", "ping", "sdk_read"]],
  ["?toolsets=orders&amp;readonly=true", {}, ["find_order", "ping", "sdk_read"]],
  ["?toolsets=orders", { "x-mcp-toolsets": "people" }, ["ping", "sdk_read", "sdk_write"]],
])("%j with %j holds for lists and calls on every route", async (query, headers, names) => {
  const { ask, send } = await open();
  const get = async (route, path) => (await send(route, path + query, { headers })).json();
  const plain = names.filter((name) => !name.startsWith("sdk_"));
  expect(namesOf((await ask(query, rpc("tools/list"), headers)).result)).toEqual(names);
  expect(namesOf(await get("mcp", "/mcp"))).toEqual(names);
  expect(namesOf(await get("list", "/api/tools"))).toEqual(plain);
  expect(Object.keys((await get("openapi", "/api/openapi.json")).paths)).toEqual(
    plain.map((name) => `/api/tools/${name}`),
  );

  const called = [...ALL, "pay_back", "wipe"];
  const isIn = (list) => called.map((name) => list.includes(name.replace("pay_back", "refund")));
  const batch = await ask(
    query,
    called.map((name, id) => toolCall(name, {}, id)),
    headers,
  );
  expect(batch.sort((a, b) => a.id - b.id).map(({ result }) => Boolean(result))).toEqual(
    isIn(names),
  );
  const statuses = called.map(
    async (name) => (await send("call", `/api/tools/${name}${query}`, postInit({}, headers))).ok,
  );
  expect(await Promise.all(statuses)).toEqual(isIn(plain));
});

test.each([
  ["?readonly=maybe", {}, 'true or false, not "maybe"'],
  ["", { "x-mcp-readonly": "treu" }, "true or false"],
  ["?toolsets=order", {}, 'no toolset "order". The toolsets are: orders, people.'],
  ["?key=a?readonly=true", {}, "readonly in a form that cannot be read"],
  ["?readonly%3Dtrue", {}, "readonly in a form that cannot be read"],
  ["?a=b;toolsets=people", {}, "toolsets in a form that cannot be read"],
  ["?toolsets=", {}, "The toolsets are"],
])("%j with %j is refused", async (query, headers, message) => {
  expect((await (await open()).ask(query, rpc("tools/list"), headers)).error.message).toContain(
    message,
  );
});

test("a server with no toolsets leaves that parameter to the app", async () => {
  const { ask } = await open({ tools: [] });
  expect(namesOf((await ask("?toolsets=mine", rpc("tools/list"))).result)).toHaveLength(2);
});

test("the kept list is the whole one, whoever asked first, and no shared cache may keep it", async () => {
  const { ask, connect, send } = await open(
    { tools: [defineTool({ name: "write", handler })], setup: undefined },
    { NODE_ENV: "production" },
  );
  const names = async (query) => namesOf((await ask(query, rpc("tools/list"))).result);
  expect([await names("?readonly"), await names(""), await names("?readonly")]).toEqual([
    [],
    ["write"],
    [],
  ]);
  expect((await (await connect("2026")).client.listTools()).cacheScope).toBe("private");
  expect((await send("list", "/api/tools")).headers.get("vary")).toContain("X-MCP-Readonly");
});

test("an alias needs its tool's scopes, and is in no list, even beside its own call", async () => {
  const { post } = await open({ verifyToken: (token) => ({ id: "a", scopes: [token] }) });
  expect((await post(toolCall("pay_back"), bearer("other"))).status).toBe(403);
  const answers = await (
    await post([toolCall("pay_back", {}, 1), rpc("tools/list", {}, 2)], bearer("money"))
  ).json();
  expect(JSON.stringify(answers)).toContain('"Ran"');
  expect(JSON.stringify(answers)).not.toContain("pay_back");
});

test("an alias that is another tool's name is refused, and so is a toolset that no URL could name", () => {
  const tools = [
    defineTool({ name: "a", handler }),
    defineTool({ name: "b", aliases: ["a"], handler }),
  ];
  expect(() => defineServer({ name: "s", version: "1", description: "", tools })).toThrow(
    '"a" is listed twice',
  );
  expect(() => defineTool({ name: "a", toolset: "a,b", handler })).toThrow("toolset");
});

test.each(["refund", "pay_back", "sdk_scoped"])(
  "%s needs a scope, but is unknown while it is filtered out",
  async (name) => {
    const { ask } = await open({
      verifyToken: () => ({ id: "a" }),
      setup: (mcp) =>
        mcp.registerTool("sdk_scoped", { scopeChallenge: requireScopes("money") }, () => ({
          content: [],
        })),
    });
    const errorAt = async (query) => (await ask(query, toolCall(name), bearer("a"))).error.message;
    expect(await errorAt("")).toContain("lacks the scope money");
    expect(await errorAt("?readonly=true")).toContain("Unknown tool");
  },
);
