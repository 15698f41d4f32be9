import { generateKeyPair, UnsecuredJWT } from "jose";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { KEY, loadApp, rpc, toolCall } from "@/tests/support/app";
import { bearer, mockIssuer, PUBLIC_URL } from "@/tests/support/issuer";

const ping = rpc("ping");
const callerSeen = async (app, headers) =>
  JSON.parse((await app.call("whoami", {}, headers)).content[0].text).caller;

describe("keys", () => {
  const settings = { MCP_API_KEY: `${KEY}, second-${KEY}` };

  test.each([
    bearer(KEY),
    bearer(`second-${KEY}`),
    { authorization: `bearer  ${KEY}` },
    { "x-api-key": KEY },
    { ...bearer("other"), "x-api-key": KEY },
  ])("%j is let in, with every scope", async (headers) => {
    expect(await callerSeen(await loadApp(settings), headers)).toMatchObject({ kind: "key" });
  });

  test.each([
    {},
    bearer(""),
    bearer(KEY.slice(1)),
    bearer(`${KEY}x`),
    bearer(KEY.toUpperCase()),
    { authorization: KEY },
    { "x-api-key": settings.MCP_API_KEY },
  ])("%j gets 401 and no catalogue", async (headers) => {
    const app = await loadApp(settings);
    for (const response of [
      await app.post(rpc("tools/list"), headers),
      await app.send({ headers }),
    ]) {
      expect(response.status).toBe(401);
      expect(response.headers.get("www-authenticate")).toMatch(
        /^Bearer realm="mcp"(, error="invalid_token")?$/,
      );
      expect(await response.text()).not.toContain("echo");
    }
  });
});

describe("OAuth", () => {
  const metadata = `resource_metadata="${PUBLIC_URL}/.well-known/oauth-protected-resource/mcp"`;
  const forged = {
    host: "other.example",
    "x-forwarded-host": "other.example",
    "x-forwarded-proto": "https",
    forwarded: "host=other.example",
  };

  test("a handler sees the token's caller, and a key works beside it", async () => {
    const issuer = await mockIssuer();
    const app = await loadApp({ ...issuer.settings, MCP_API_KEY: KEY });
    for (const claim of [{ scope: "a profile:read" }, { scp: ["a", "profile:read"] }]) {
      const caller = await callerSeen(app, bearer(await issuer.sign(claim)));
      expect(caller).toMatchObject({
        id: "user:user-1",
        kind: "oauth",
        scopes: ["a", "profile:read"],
        claims: claim,
      });
    }
    expect(await callerSeen(app, bearer(KEY))).toMatchObject({ kind: "key" });
    expect(issuer.requests).toEqual(["/.well-known/oauth-authorization-server", "/keys"]);
  });

  test("no token gets a challenge that leads to the metadata", async () => {
    const response = await (await loadApp((await mockIssuer()).settings)).post(ping, forged);
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([
      401,
      `Bearer realm="mcp", ${metadata}`,
    ]);
  });

  test.each([
    ["expired", (issuer) => issuer.sign({ exp: Math.floor(Date.now() / 1000) - 60 }), /expired/],
    ["never expiring", (issuer) => issuer.sign({ exp: undefined }), /"exp"/],
    [
      "not yet valid",
      (issuer) => issuer.sign({ nbf: Math.floor(Date.now() / 1000) + 300 }),
      /"nbf"/,
    ],
    ["unsigned", (issuer) => new UnsecuredJWT(issuer.claims()).encode(), /not a JWT signed/],
    [
      "wrongly signed",
      async (issuer) => issuer.sign({}, (await generateKeyPair("ES256")).privateKey),
      /not a JWT signed/,
    ],
    [
      "signed with a shared secret",
      (issuer) => issuer.sign({}, new Uint8Array(32), "HS256"),
      /not a JWT signed/,
    ],
    [
      "from another issuer",
      (issuer) => issuer.sign({ iss: "https://other.example" }),
      /another issuer/,
    ],
    [
      "for another audience",
      (issuer) => issuer.sign({ aud: "https://other.example/mcp" }),
      /audience/,
    ],
    ["for no audience", (issuer) => issuer.sign({ aud: undefined }), /audience/],
    ["for nobody", (issuer) => issuer.sign({ sub: undefined }), /no subject/],
    ["opaque", () => "opaque-token", /not a JWT/],
  ])(
    "a token that is %s gets 401, with or without forged forwarding headers",
    async (_name, make, cause) => {
      const issuer = await mockIssuer();
      const app = await loadApp(issuer.settings);
      for (const headers of [{}, forged]) {
        const response = await app.post(ping, { ...bearer(await make(issuer)), ...headers });
        expect(response.status).toBe(401);
        expect(response.headers.get("www-authenticate")).toBe(
          `Bearer realm="mcp", error="invalid_token", ${metadata}`,
        );
        expect((await response.json()).error.message).toMatch(cause);
      }
    },
  );

  test("a configured audience replaces the default one", async () => {
    const issuer = await mockIssuer();
    const app = await loadApp({ ...issuer.settings, MCP_OAUTH_AUDIENCE: "api://tools" });
    expect(
      (await app.post(ping, bearer(await issuer.sign({ aud: ["x", "api://tools"] })))).status,
    ).toBe(200);
    expect((await app.post(ping, bearer(await issuer.sign()))).status).toBe(401);
  });

  test.each(["2025", "2026"])("ChatGPT of %s is asked for a scope in a result", async (era) => {
    const issuer = await mockIssuer();
    const app = await loadApp(issuer.settings);
    const headers = { ...bearer(await issuer.sign()), "user-agent": "openai-mcp/1.0.0" };
    const { tools } = (await (await app.post(rpc("tools/list"), headers)).json()).result;
    const securitySchemes = [{ type: "oauth2", scopes: ["profile:read"] }];
    expect(tools.find(({ name }) => name === "whoami")).toMatchObject({
      securitySchemes,
      _meta: { securitySchemes },
    });
    const { isError, _meta } = await (await app.connect(era, headers)).call("whoami", {});
    expect([isError, _meta["mcp/www_authenticate"]]).toEqual([
      true,
      [
        expect.stringContaining(
          `error="insufficient_scope", scope="profile:read", ${metadata}, error_description=`,
        ),
      ],
    ]);
  });

  test.each([undefined, "other", "*"])(
    "the scope %j gets 403 that names the one needed, in a batch too",
    async (scope) => {
      const issuer = await mockIssuer();
      const app = await loadApp(issuer.settings);
      for (const body of [toolCall("whoami"), [ping, toolCall("whoami", {}, 2)]]) {
        const response = await app.post(body, bearer(await issuer.sign({ scope })));
        expect(response.status).toBe(403);
        expect(response.headers.get("www-authenticate")).toContain(
          `error="insufficient_scope", scope="profile:read", ${metadata}`,
        );
      }
    },
  );

  test.each([
    ["/", "/.well-known/openid-configuration"],
    ["/tenant", "/.well-known/oauth-authorization-server/tenant"],
    ["/tenant", "/tenant/.well-known/openid-configuration"],
  ])("an issuer at %s is discovered at %s", async (path, metadataAt) => {
    const issuer = await mockIssuer({ path, metadataAt });
    expect(
      (await (await loadApp(issuer.settings)).post(ping, bearer(await issuer.sign()))).status,
    ).toBe(200);
  });

  test("a rotated key is followed, and the old one is then refused", async () => {
    const issuer = await mockIssuer();
    const app = await loadApp(issuer.settings);
    const old = bearer(await issuer.sign());
    expect((await app.post(ping, old)).status).toBe(200);
    await issuer.rotate();
    vi.setSystemTime(Date.now() + 6000);
    onTestFinished(() => vi.useRealTimers());
    expect((await app.post(ping, bearer(await issuer.sign()))).status).toBe(200);
    expect((await app.post(ping, old)).status).toBe(401);
  });

  test("an issuer that is down gets 503, until it is back and its keys are cached", async () => {
    const issuer = await mockIssuer();
    const app = await loadApp(issuer.settings);
    const headers = bearer(await issuer.sign());
    const statuses = [];
    for (const down of [true, false, true]) {
      issuer.down = down;
      statuses.push((await app.post(ping, headers)).status);
    }
    vi.setSystemTime(Date.now() + 601_000);
    onTestFinished(() => vi.useRealTimers());
    statuses.push((await app.post(ping, bearer(await issuer.sign()))).status);
    expect(statuses).toEqual([503, 200, 200, 503]);
  });

  test("metadata that names another issuer is not trusted", async () => {
    const issuer = await mockIssuer();
    issuer.metadata = { issuer: "https://other.example" };
    const response = await (await loadApp(issuer.settings)).post(
      ping,
      bearer(await issuer.sign(issuer.metadata)),
    );
    expect(response.status).toBe(503);
  });
});

test.each([
  [`${PUBLIC_URL}/mcp?readonly=true`, 200],
  [`${PUBLIC_URL}/mcp-2?readonly=true`, 401],
  [`https://other.example/?${PUBLIC_URL}/mcp`, 401],
])("a token whose audience is %s gets %i", async (aud, status) => {
  const issuer = await mockIssuer();
  const app = await loadApp(issuer.settings);
  expect((await app.post(ping, bearer(await issuer.sign({ aud })))).status).toBe(status);
});
