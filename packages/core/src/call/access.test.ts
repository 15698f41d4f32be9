import { Validator } from "@seriousme/openapi-schema-validator";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { KEY, loadWith, ORIGIN, postInit, rpc, toolCall } from "@/tests/support/app";
import { bearer, mockIssuer } from "@/tests/support/issuer";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

const USERS = { reader: { id: "r", scopes: ["read"] }, admin: { id: 7, claims: { admin: true } } };
function verifyToken(token, { headers }) {
  if (headers.has("x-down")) throw new Error(`The database refused ${token}`);
  return token === "sloppy" ? true : USERS[token];
}
const who = (defineTool, fields) =>
  defineTool({ name: "who", handler: (_args, { caller }) => caller, ...fields });
const errors = async (app) => (await app.logs()).flatMap((line) => line.error ?? []);

describe("verifyToken", () => {
  const load = (settings, fields) =>
    loadWith(({ defineTool }) => ({ verifyToken, tools: [who(defineTool, fields)] }), settings);

  test.each([
    [{}, 401],
    [bearer("unknown"), 401],
    [bearer("admin"), 403],
    [bearer("reader"), 200],
    [{ "x-api-key": "reader" }, 200],
    [bearer("sloppy"), 503],
    [{ ...bearer("reader"), "x-down": "1" }, 503],
  ])("%j gets %i", async (headers, status) => {
    const app = await load({}, { scopes: ["read"] });
    expect((await app.post(toolCall("who"), headers)).status).toBe(status);
    expect(await errors(app)).toHaveLength(status === 503 ? 1 : 0);
    expect((await errors(app)).join()).not.toContain("reader");
  });

  test("works beside keys and OAuth, and limits each of its callers", async () => {
    const issuer = await mockIssuer();
    const app = await load({ ...issuer.settings, MCP_API_KEY: KEY, MCP_RATE_LIMIT: "1" });
    const callers = [];
    for (const token of [KEY, await issuer.sign(), "admin", "reader"]) {
      callers.push((await app.call("who", {}, bearer(token))).structuredContent);
    }
    expect(callers).toMatchObject([
      { kind: "key" },
      { kind: "oauth" },
      { id: "token:7", kind: "token", claims: { admin: true } },
      { scopes: ["read"] },
    ]);
    expect((await app.post(rpc("ping"), bearer("admin"))).status).toBe(429);
  });

  test("closes the page", async () => {
    await load();
    expect(await (await import("@/app/health/route")).GET().json()).toMatchObject({ auth: "key" });
  });
});

describe("allow", () => {
  const load = (allow, more = { verifyToken }) =>
    loadWith(({ defineTool, defineResource, definePrompt }) => {
      const handler = () => "for admins";
      const complete = { id: () => ["for admins"] };
      return {
        ...more,
        tools: [
          defineTool({ name: "admin-tool", scopes: [], allow, handler, view: "any" }),
          defineTool({ name: "admin-scoped", scopes: ["x"], allow, handler }),
        ],
        resources: [
          defineResource({ uri: "admin://{id}", name: "a", allow, complete, handler }),
          defineResource({ uri: "admin://", name: "b", allow, handler }),
        ],
        prompts: [
          definePrompt({
            name: "admin-prompt",
            argsSchema: { id: z.string().optional() },
            allow,
            complete,
            handler,
          }),
        ],
      };
    });

  test.each(PROTOCOL_VERSIONS)("hides from one %s caller, and not from another", async (era) => {
    const app = await load(async ({ claims }) => claims?.admin);
    for (const [token, sees] of [
      ["admin", true],
      ["reader", false],
    ]) {
      const { client, call } = await app.connect(era, bearer(token));
      const get = async (path) =>
        (
          await (
            await import(`${process.cwd()}/app/api/${path}/route.ts`)
          ).GET(new Request(ORIGIN, { headers: bearer(token) }))
        ).json();
      const argument = { name: "id", value: "" };
      const asks = [
        client.listTools(),
        client.listResources(),
        client.listResourceTemplates(),
        client.listPrompts(),
        get("tools"),
        get("openapi.json"),
        app.send({ headers: bearer(token) }).then((response) => response.json()),
        call("admin-tool", {}),
        client.readResource({ uri: "admin://1" }),
        client.readResource({ uri: "admin://not a url" }),
        client.getPrompt({ name: "admin-prompt" }),
        client.complete({ ref: { type: "ref/prompt", name: "admin-prompt" }, argument }),
        client.complete({ ref: { type: "ref/resource", uri: "admin://{id}" }, argument }),
      ];
      const answers = await Promise.all(asks.map((ask) => ask.then(JSON.stringify, () => "")));
      expect(answers.map((answer) => answer.includes("admin"))).toEqual(asks.map(() => sees));
    }
  });

  test("what is hidden is answered as what does not exist", async () => {
    const app = await load(() => false);
    const { POST } = await import("@/app/api/tools/[name]/route");
    const answers = (name) =>
      Promise.all(
        [
          app.post(toolCall(name), bearer("reader")),
          POST(new Request(`${ORIGIN}/api/tools/${name}`, postInit({}, bearer("reader")))),
        ].map(
          async (pending) =>
            `${(await pending).status} ${(await (await pending).text()).replace(name, "")}`,
        ),
      );
    expect(await answers("admin-scoped")).toEqual(await answers("missing"));
  });

  test("hides if it throws, and makes an open server's lists private", async () => {
    const app = await load(({ claims }) => claims.admin, {});
    expect(await (await app.connect("2026")).client.listTools()).toMatchObject({
      tools: [],
      cacheScope: "private",
    });
    expect(await errors(app)).toEqual([expect.stringContaining("TypeError")]);
  });
});

describe("secret and onError", () => {
  const load = (settings, onError) =>
    loadWith(
      ({ defineTool, secret, ToolError }) => ({
        onError,
        tools: [
          who(defineTool),
          defineTool({ name: "read", handler: () => String(secret("SHOP").length) }),
          defineTool({
            name: "crash",
            handler: () =>
              Promise.reject(
                new Error(`GET /?k=${encodeURIComponent(secret("SHOP"))} ${secret("SHOP")}`),
              ),
          }),
          defineTool({
            name: "tell",
            handler: () => Promise.reject(new ToolError(`Bad key ${secret("SHOP")}`)),
          }),
        ],
      }),
      settings,
    );

  test("a missing one fails that call by name, and nothing else", async () => {
    const app = await load({ SHOP: " " });
    expect(await app.call("read")).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("SHOP") }],
    });
    expect((await app.call("who")).isError).toBeUndefined();
  });

  test.each(["production", "development"])(
    "its value is hidden in %s, whatever its name",
    async (NODE_ENV) => {
      const app = await load({ SHOP: ' "hunter/2+two"\n', NODE_ENV });
      expect((await app.call("read")).content[0].text).toBe("12");
      const said = JSON.stringify([await app.call("crash"), await app.call("tell")]);
      expect(said.includes("GET /?k=[hidden] [hidden]")).toBe(NODE_ENV === "development");
      expect(await errors(app)).toEqual([expect.stringContaining("GET /?k=[hidden] [hidden]")]);
      expect(said + console.error.mock.calls.join()).not.toContain("hunter");
    },
  );

  test("onError gets each unexpected error unmasked, and may fail", async () => {
    const seen = [];
    const app = await load({ SHOP: "hunter-three" }, async (error, { requestId, caller }) => {
      seen.push([error.message, requestId, caller.kind]);
      throw new Error("Sentry is down");
    });
    await app.call("tell");
    expect((await app.call("crash", {}, { "x-request-id": "r1" })).content[0].text).toContain("r1");
    expect(seen).toEqual([["GET /?k=hunter-three hunter-three", "r1", "anonymous"]]);
    expect((await errors(app)).join()).toMatch(/Sentry is down.*GET/s);
  });
});

test("OpenAPI copes with recursion, tuples and any name", async () => {
  const tree = z.object({
    get children() {
      return z.array(tree);
    },
  });
  await loadWith(({ defineTool }) => ({
    tools: [
      defineTool({
        name: "a.b-c",
        inputSchema: tree,
        outputSchema: { tree, any: z.json() },
        handler: () => ({}),
      }),
      defineTool({
        name: "pair",
        inputSchema: { pair: z.tuple([z.int(), z.string()]).nullable() },
        handler: () => [],
      }),
    ],
  }));
  const document = await (
    await (await import("@/app/api/openapi.json/route")).GET(new Request(ORIGIN))
  ).json();
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  const refs = [...JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g)].map(([, ref]) =>
    ref.replace("#/components/schemas/", ""),
  );
  expect(new Set(refs)).toEqual(new Set(Object.keys(document.components.schemas)));
});
