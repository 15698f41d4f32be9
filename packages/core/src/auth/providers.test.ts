import { describe, expect, test } from "vitest";
import { loadApp, loadWith, rpc, toolCall } from "@/tests/support/app";
import { bearer, mockIssuer, PUBLIC_URL } from "@/tests/support/issuer";

const CLIENT = "6e74172b-be56-4843-9ff4-e66a39bb12e3";
const ENDPOINT = `${PUBLIC_URL}/mcp`;
// For clients that send no `resource`. tests/sign-in.e2e.test.ts has the settings for those that do.
const ENTRA = { MCP_OAUTH_AUDIENCE: CLIENT, MCP_OAUTH_SCOPES: "api://demo/read offline_access" };
const COGNITO = { MCP_OAUTH_AUDIENCE: CLIENT, MCP_OAUTH_SCOPES: "demo/read" };
const SUPABASE = { MCP_OAUTH_AUDIENCE: "authenticated", MCP_OAUTH_SCOPES: "email" };
const ONLY_AUDIENCE = { MCP_OAUTH_AUDIENCE: CLIENT };

const metadata = async () => {
  const { GET } = await import("@/app/.well-known/oauth-protected-resource/[[...resource]]/route");
  return (await GET(new Request(`${PUBLIC_URL}/.well-known/oauth-protected-resource/mcp`))).json();
};

// The claims have each provider's shape.
test.each([
  [
    "Auth0",
    200,
    {},
    { aud: [ENDPOINT, "https://t.auth0.com/userinfo"], azp: "c", scope: "openid read" },
  ],
  ["Entra, for a user", 200, ENTRA, { aud: CLIENT, scp: "read", ver: "2.0" }],
  ["Entra, for an app", 200, ENTRA, { aud: CLIENT, roles: ["read"] }],
  [
    "Entra, with .default",
    200,
    { ...ENTRA, MCP_OAUTH_SCOPES: "api://demo/.default" },
    { aud: CLIENT, scp: "read" },
  ],
  ["Okta", 200, {}, { cid: "c", uid: "u", scp: ["openid", "read"] }],
  [
    "Keycloak",
    200,
    {},
    { aud: [ENDPOINT, "account"], typ: "Bearer", nonce: "n", scope: "profile" },
  ],
  [
    "Cognito",
    200,
    COGNITO,
    { aud: undefined, client_id: CLIENT, token_use: "access", scope: "demo/read" },
  ],
  ["Clerk", 200, {}, { client_id: "c", scope: "profile email" }],
  ["WorkOS", 200, {}, { sid: "s", org_id: "o" }],
  [
    "Supabase",
    200,
    SUPABASE,
    { aud: "authenticated", client_id: "c", scope: "openid email", is_anonymous: false },
  ],
  [
    "an audience that is another URL",
    200,
    { MCP_OAUTH_AUDIENCE: "https://api.example.com" },
    { aud: "https://api.example.com" },
  ],
  ["a token that is bound to a key", 401, {}, { cnf: { jkt: "thumbprint" } }],
  ["Entra, for an app with no role", 403, ENTRA, { aud: CLIENT }],
  ["Entra, with another scope", 403, ENTRA, { aud: CLIENT, scp: "reader" }],
  ["Entra's ID token", 401, ONLY_AUDIENCE, { aud: CLIENT, nonce: "n", roles: ["read"] }],
  ["an ID token with no mark", 403, ENTRA, { aud: CLIENT, name: "A" }],
  ["an ID token with a hash", 401, ONLY_AUDIENCE, { aud: CLIENT, at_hash: "h" }],
  ["Keycloak's ID token", 401, ONLY_AUDIENCE, { aud: CLIENT, typ: "ID" }],
  ["Cognito's ID token", 401, ONLY_AUDIENCE, { aud: CLIENT, token_use: "id" }],
  [
    "Cognito, for another client",
    401,
    COGNITO,
    { aud: undefined, client_id: "x", token_use: "access", scope: "demo/read" },
  ],
  [
    "a token for another API",
    401,
    ONLY_AUDIENCE,
    { aud: "other", client_id: CLIENT, token_use: "access" },
  ],
  [
    "Supabase's anonymous sign-in",
    401,
    { MCP_OAUTH_AUDIENCE: "authenticated" },
    { aud: "authenticated", is_anonymous: true },
  ],
])("%s gets %i", async (_name, status, settings, claims) => {
  const issuer = await mockIssuer();
  const app = await loadApp({ ...issuer.settings, ...settings });
  expect((await app.post(rpc("ping"), bearer(await issuer.sign(claims)))).status).toBe(status);
});

describe("what is advertised", () => {
  test("MCP_OAUTH_SCOPES are in the metadata and the 401, as typed", async () => {
    const app = await loadApp({ ...(await mockIssuer()).settings, ...ENTRA });
    expect((await app.post(rpc("ping"))).headers.get("www-authenticate")).toContain(
      'scope="api://demo/read offline_access"',
    );
    expect((await metadata()).scopes_supported).toEqual([
      "api://demo/read",
      "offline_access",
      "profile:read",
    ]);
  });

  test.each([
    ["/", ""],
    ["", "/"],
  ])("the issuer ends in %j as it does itself, though typed with %j", async (own, typed) => {
    const issuer = await mockIssuer();
    issuer.metadata.issuer = issuer.url + own;
    await loadApp({ ...issuer.settings, MCP_OAUTH_ISSUER: issuer.url + typed });
    expect((await metadata()).authorization_servers).toEqual([issuer.url + own]);
  });

  test.each([PUBLIC_URL, "https://api.example.com/v1"])(
    "with the audience %s, a token for the resource passes",
    async (audience) => {
      const issuer = await mockIssuer();
      const app = await loadApp({ ...issuer.settings, MCP_OAUTH_AUDIENCE: audience });
      const token = await issuer.sign({ aud: (await metadata()).resource });
      expect((await app.post(rpc("ping"), bearer(token))).status).toBe(200);
    },
  );

  test("a challenge for more includes the scopes that the token holds", async () => {
    const issuer = await mockIssuer();
    const app = await loadWith(
      ({ defineTool }) => ({
        tools: ["read", "write"].map((name) =>
          defineTool({ name, scopes: [name], handler: () => "" }),
        ),
      }),
      issuer.settings,
    );
    const response = await app.post(
      toolCall("write"),
      bearer(await issuer.sign({ scope: "read" })),
    );
    expect(response.headers.get("www-authenticate")).toContain('scope="write read"');
  });
});

test("Entra's common issuer is told from one that is down", async () => {
  const issuer = await mockIssuer({
    path: "/common/v2.0",
    metadataAt: "/common/v2.0/.well-known/openid-configuration",
  });
  issuer.metadata.issuer = issuer.url.replace("common", "{tenantid}");
  const response = await (await loadApp(issuer.settings)).post(
    rpc("ping"),
    bearer(await issuer.sign()),
  );
  expect((await response.json()).error.message).toContain("one tenant's issuer");
});

test.each([
  [ONLY_AUDIENCE, 1],
  [ENTRA, 0],
  [{}, 0],
])("with %j, start-up gives %i warnings", async (settings, count) => {
  const app = await loadApp({ ...(await mockIssuer()).settings, ...settings });
  (await import("../index.ts")).env();
  expect(
    (await app.logs()).filter(({ message }) => message.includes("Set MCP_OAUTH_SCOPES")),
  ).toHaveLength(count);
});

test("behind a proxy that names no scheme, https is advertised", async () => {
  const { url } = await mockIssuer();
  const app = await loadApp({ MCP_OAUTH_ISSUER: url, MCP_OAUTH_AUDIENCE: CLIENT });
  // Next fills the scheme in from its own socket.
  const response = await app.post(rpc("ping"), {
    host: "mcp.example.com",
    "x-forwarded-proto": "http",
  });
  expect(response.headers.get("www-authenticate")).toContain(`resource_metadata="${PUBLIC_URL}/`);
});

test("a path in NEXT_PUBLIC_APP_URL is warned of", async () => {
  const app = await loadApp({ NEXT_PUBLIC_APP_URL: `${PUBLIC_URL}/tools` });
  await app.post(rpc("ping"));
  expect(JSON.stringify(await app.logs())).toContain("NEXT_PUBLIC_APP_URL has a path");
});

test("an opaque token that verifyToken refuses is not said to be no JWT", async () => {
  const app = await loadWith(
    () => ({ verifyToken: () => undefined }),
    (await mockIssuer()).settings,
  );
  const { error } = await (await app.post(rpc("ping"), bearer("revoked"))).json();
  expect(error.message).toMatch(/^The token was refused\./);
});
