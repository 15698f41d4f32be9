import { Validator } from "@seriousme/openapi-schema-validator";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { KEY, loadApp, ORIGIN, postInit, toolCall } from "@/tests/support/app";
import { bearer, mockIssuer } from "@/tests/support/issuer";

async function loadApi(...args) {
  const app = await loadApp(...args);
  const { POST } = await import("@/app/api/tools/[name]/route");
  const routes = {
    "/api/tools": await import("@/app/api/tools/route"),
    "/api/openapi.json": await import("@/app/api/openapi.json/route"),
  };
  return {
    ...app,
    api: (name, body, headers) =>
      POST(new Request(`${ORIGIN}/api/tools/${name}`, postInit(body, headers))),
    get: (path, headers) => routes[path.split("?")[0]].GET(new Request(ORIGIN + path, { headers })),
  };
}

/** Your server, as far as an unauthenticated caller may use it. */
async function loadYours() {
  const { server } = await import("@/server");
  const tools = new Map([...server.tools].filter(([, tool]) => !tool.allow));
  return { server: { ...server, tools, verifyToken: undefined } };
}

const listings = ({ server }) => [...server.tools.values()].map((tool) => tool.listing);

describe("both routes", () => {
  const deep = JSON.parse("[".repeat(70) + "]".repeat(70));
  test.each([
    ["origin", 403, "forbidden_origin", { headers: { origin: "https://other.example" } }],
    ["auth", 401, "unauthorized", { headers: bearer("wrong") }],
    ["scopes", 403, "insufficient_scope", { scope: "other" }],
    ["rate", 429, "rate_limited", { spent: true }],
    ["size", 413, "body_too_large", { args: { a: "x".repeat(4 * 1024 * 1024) } }],
    ["depth", 400, "too_deep", { args: { deep } }],
    ["content type", 415, "unsupported_media_type", { headers: { "content-type": "text/plain" } }],
  ])(
    "the %s guard refuses with %i",
    async (_guard, status, code, { headers, args = {}, scope = "profile:read", spent }) => {
      const issuer = await mockIssuer();
      const app = await loadApi({ ...issuer.settings, MCP_RATE_LIMIT: "4" });
      const good = bearer(await issuer.sign({ scope: "profile:read" }));
      const both = async (body, sent) => [
        await app.post(toolCall("whoami", body), sent),
        await app.api("whoami", body, sent),
      ];
      for (let round = 0; round < (spent ? 2 : 1); round++) {
        expect((await both({}, good)).map((response) => response.status)).toEqual([200, 200]);
      }
      const [mcp, api] = await both(args, { ...bearer(await issuer.sign({ scope })), ...headers });
      expect([mcp.status, api.status]).toEqual([status, status]);
      expect(api.headers.get("www-authenticate")).toBe(mcp.headers.get("www-authenticate"));
      expect((await api.json()).error.code).toBe(code);
      expect((await app.logs()).slice(-2).map((line) => line.outcome)).toEqual([code, code]);
    },
  );

  test.each([
    ["the fixtures", undefined],
    ["your server", loadYours],
  ])("give the same result for each example of %s", async (_name, loadServer) => {
    const app = await loadApi({ MCP_DIAGNOSTICS: "true" }, loadServer);
    vi.setSystemTime("2026-07-01T12:00:00Z");
    vi.spyOn(Math, "random").mockReturnValue(0.5);
    onTestFinished(() => vi.useRealTimers());
    for (const { name, annotations, _meta } of listings(app)) {
      // Only these can be expected to answer the same way twice.
      if (!annotations.readOnlyHint || annotations.openWorldHint) continue;
      for (const example of _meta?.examples ?? []) {
        const [{ structuredContent, content, isError }, api] = await Promise.all([
          app.call(name, example),
          app.api(name, example),
        ]);
        if (isError && /Cannot request input|has no value for/.test(content[0].text)) continue;
        expect(await api.json(), name).toEqual(structuredContent ?? { content });
      }
    }
    expect((await (await app.get("/api/tools")).json()).tools).toEqual(
      JSON.parse(JSON.stringify(listings(app))),
    );
  });
});

test.each([
  ["mirror", { count: "x" }, 400, { code: "invalid_arguments", path: "count" }],
  [
    "mirror",
    { cont: 1 },
    400,
    { code: "invalid_arguments", path: "cont", hint: expect.stringContaining("count") },
  ],
  ["mirror", '{"count":1,"__proto__":{}}', 400, { code: "invalid_arguments", path: "__proto__" }],
  ["mirror", [1], 400, { code: "invalid_arguments" }],
  ["mirror", "{", 400, { code: "parse_error" }],
  ["missing", {}, 404, { code: "unknown_tool" }],
  ["whoam%69", {}, 404, { code: "unknown_tool" }],
  [
    "refuse",
    {},
    422,
    { code: "tool_error", message: "No such order.", hint: "List the orders first." },
  ],
  ["ask", {}, 422, { code: "input_required" }],
  ["hang", {}, 504, { code: "timeout" }],
  [
    "crash",
    {},
    500,
    { code: "internal_error", message: expect.not.stringContaining("internal detail") },
  ],
])("%s with %j gets %i", async (name, body, status, error) => {
  const app = await loadApi();
  const response = await app.api(name, body);
  expect([response.status, await response.json()]).toMatchObject([status, { error }]);
  expect((await app.logs()).at(-1)).toMatchObject({ status, outcome: error.code });
});

test("arguments are coerced as on /mcp, and no body is no arguments", async () => {
  const app = await loadApi();
  expect(await (await app.api("mirror/", { count: "3", timezone: null })).json()).toEqual({
    args: { count: 3 },
  });
  expect(await (await app.api("picture", "")).json()).toMatchObject({
    content: [{ type: "image" }],
  });
});

test("the tools come in the function-calling shape on request", async () => {
  const app = await loadApi();
  const parameters = {
    type: "object",
    properties: { message: { type: "string" } },
    required: ["message"],
    additionalProperties: false,
  };
  const { tools } = await (await app.get("/api/tools?format=openai")).json();
  expect(tools[0]).toEqual({
    type: "function",
    function: { name: "echo", description: "A fixture.", parameters },
  });
  expect((await app.get("/api/tools?format=other")).status).toBe(400);
});

test.each(["/api/tools", "/api/openapi.json"])(
  "%s is closed on a protected server",
  async (path) => {
    expect((await (await loadApi({ MCP_API_KEY: KEY })).get(path)).status).toBe(401);
  },
);

test.each([
  [{}, undefined, []],
  [{ MCP_API_KEY: KEY }, undefined, [{ bearer: [] }, { apiKey: [] }]],
  [{}, loadYours, []],
])(
  "the OpenAPI document %# is valid, with examples and the scheme in force",
  async (settings, loadServer, security) => {
    const app = await loadApi(settings, loadServer);
    const document = await (await app.get("/api/openapi.json", bearer(KEY))).json();
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(document).toMatchObject({ openapi: "3.1.0", security });
    for (const { name, _meta } of listings(app)) {
      const { examples } =
        document.paths[`/api/tools/${name}`].post.requestBody.content["application/json"];
      expect(Object.values(examples).map(({ value }) => value)).toEqual(_meta?.examples ?? []);
    }
  },
);
