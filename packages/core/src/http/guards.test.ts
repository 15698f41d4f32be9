import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { KEY, loadApp, ORIGIN, postInit, rpc } from "@/tests/support/app";
import { bearer, mockIssuer } from "@/tests/support/issuer";
import { put } from "@/tests/support/machine";
import { folderOf } from "@/tests/support/production";

test.each([
  ["MCP_API_KEY", "tiny-secret"],
  ["MCP_API_KEYS", KEY],
  ["MCP_RATE_LIMIT", "plenty"],
])(
  "with no check at start-up, %s=%s closes the endpoint, and the log says why",
  async (name, value) => {
    const app = await loadApp({ [name]: value });
    const response = await app.post(rpc("ping"), bearer(value));
    expect([response.status, (await response.json()).error.message]).toEqual([
      503,
      expect.stringContaining("bad setting"),
    ]);
    const logs = JSON.stringify(await app.logs());
    expect([logs.includes(`Bad settings: ${name} `), logs.includes(value)]).toEqual([true, false]);
    expect((await (await import("@/app/health/route")).GET()).status).toBe(503);
  },
);

test("the guards of docs/security.md take a key from the URL, and refuse a caller", async () => {
  const [, source] = /```ts\n(\/\/ app\/guards\.ts.*?)```/s.exec(
    readFileSync("docs/security.md", "utf8"),
  );
  const file = put(folderOf("docs-guards/guards.ts"), source);
  vi.doMock("@/app/guards", () => import(file));
  onTestFinished(() => vi.doUnmock("@/app/guards"));
  const { server } = await loadApp({ MCP_API_KEY: KEY });
  const { POST } = await import(`${process.cwd()}/app${server.path}/route.ts`);
  const status = async (query, headers) =>
    (await POST(new Request(ORIGIN + server.path + query, postInit(rpc("ping"), headers)))).status;
  expect([await status(`?key=${KEY}`), await status("?key=wrong"), await status("")]).toEqual([
    200, 401, 401,
  ]);
  expect(await status(`?key=${KEY}`, { "x-tenant": "closed" })).toBe(403);
});

test("the guard of docs/security.md has a user sign in again", async () => {
  const [, source] = /```ts\n([^`]*signInAgain.*?)```/s.exec(
    readFileSync("docs/security.md", "utf8"),
  );
  put(
    folderOf("docs-sign-in/accounts.ts"),
    'export const mustReconnect = async (id) => id === "user:lapsed";',
  );
  const file = put(
    folderOf("docs-sign-in/guards.ts"),
    source.replace("@/lib/accounts", "./accounts"),
  );
  vi.doMock("@/app/guards", () => import(file));
  onTestFinished(() => vi.doUnmock("@/app/guards"));
  const issuer = await mockIssuer();
  const app = await loadApp(issuer.settings);
  const ping = async (sub) => app.post(rpc("ping"), bearer(await issuer.sign({ sub })));
  const [good, lapsed] = [await ping("good"), await ping("lapsed")];
  expect([good.status, lapsed.status, lapsed.headers.get("www-authenticate")]).toEqual([
    200,
    401,
    expect.stringMatching(/invalid_token.*resource_metadata/),
  ]);
});

test("the log says why the SDK refused a request", async () => {
  const app = await loadApp();
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": "2026-07-28",
    "io.modelcontextprotocol/clientCapabilities": {},
  };
  const response = await app.post(rpc("tools/list", { _meta }), {
    "mcp-protocol-version": "2025-11-25",
  });
  expect([response.status, (await app.logs()).at(-1).reason]).toEqual([
    400,
    expect.stringContaining("2025-11-25"),
  ]);
});
