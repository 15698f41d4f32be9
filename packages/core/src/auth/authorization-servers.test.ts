import { auth } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { loadApp, loadWith, ORIGIN, rpc, toolCall } from "@/tests/support/app";
import { loadExamples } from "@/tests/support/docs";
import { bearer, memoryAuthProvider, mockIssuer } from "@/tests/support/issuer";
import { defineServer } from "../index.ts";

const DEFINITION = { name: "test", version: "1", description: "" };

/** The server that the migration guide describes. The app's own check accepts only Ada's token. */
async function followGuide() {
  const issuer = await mockIssuer();
  issuer.metadata = {
    authorization_endpoint: `${issuer.url}/authorize`,
    token_endpoint: `${issuer.url}/token`,
    response_types_supported: ["code"],
    code_challenge_methods_supported: ["S256"],
  };
  const [accepted, revoked] = await Promise.all(
    ["ada", "eve"].map((sub) => issuer.sign({ sub, aud: `${ORIGIN}/mcp` })),
  );
  const example = loadExamples(
    "apps",
    {
      shop: `export const userOfToken = async (token) => token === "${accepted}" ? { id: "ada" } : undefined;
      export const ordersOf = async () => ["A-1"];`,
    },
    { "https://auth.example.com": issuer.url },
  );
  const app = await loadApp({}, async () => {
    const lib = await import("../index.ts");
    const { myOrders } = await example("my-orders");
    const fields = {
      ...(await example("verify-token")),
      ...(await example("authorization-servers")),
    };
    return { server: lib.defineServer({ ...DEFINITION, ...fields, tools: [myOrders] }) };
  });
  return { ...app, issuer, accepted, revoked };
}

test("after the migration guide, a signed JWT that the app refuses gets 401 with a challenge", async () => {
  const { post, revoked } = await followGuide();
  const response = await post(toolCall("my_orders"), bearer(revoked));
  expect(response.status).toBe(401);
  expect(response.headers.get("www-authenticate")).toBe(
    `Bearer realm="mcp", error="invalid_token", resource_metadata="${ORIGIN}/.well-known/oauth-protected-resource/mcp"`,
  );
});

test("after the migration guide, an accepted token keeps its claims", async () => {
  const { call, accepted } = await followGuide();
  const result = await call("my_orders", {}, bearer(accepted));
  expect(result.structuredContent).toEqual({ orders: ["A-1"] });
});

test("after the migration guide, the official client finds where to sign in", async () => {
  const { issuer } = await followGuide();
  const { GET } = await import("@/app/.well-known/oauth-protected-resource/[[...resource]]/route");
  const fetchFn = (url, init) =>
    String(url).startsWith(ORIGIN) ? GET(new Request(url, init)) : fetch(url, init);
  const { saved, authProvider } = memoryAuthProvider();
  saved.client = { client_id: "known" };
  await auth(authProvider, { serverUrl: `${ORIGIN}/mcp`, fetchFn });
  expect(saved.login.href).toContain(`${issuer.url}/authorize?`);
});

test.each([
  [{ authorizationServers: ["https://id.example"] }, "needs verifyToken"],
  [{ authorizationServers: ["id.example"], verifyToken() {} }, "https:// URLs"],
  [{ authorizationServers: "https://id.example", verifyToken() {} }, "a list of"],
])("%j is refused", (fields, message) => {
  expect(() => defineServer({ ...DEFINITION, ...fields })).toThrow(message);
});

test("with an issuer and verifyToken, the issuer's tokens pass, and the log says so once", async () => {
  const issuer = await mockIssuer();
  const app = await loadWith(() => ({ verifyToken: () => undefined }), issuer.settings);
  for (const sub of ["a", "b"]) {
    expect((await app.post(rpc("ping"), bearer(await issuer.sign({ sub })))).status).toBe(200);
  }
  expect((await app.logs()).filter(({ level }) => level === "warn")).toMatchObject([
    { message: expect.stringContaining("without calling verifyToken") },
  ]);
});
