import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import * as sdk2026 from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { postInit, toolCall } from "./support/app";
import { bearer, CALLBACK, memoryAuthProvider } from "./support/issuer";
import { mockServer } from "./support/processes";
import { freePort, smoke, start } from "./support/production";

const SHAPES = {
  // It names itself with a trailing slash, registers clients, and takes its audience from `resource`.
  Auth0: {
    path: "/",
    typed: "",
    metadataAt: "/.well-known/oauth-authorization-server",
    registers: true,
    claims: (asked) => ({ aud: [asked.get("resource"), "userinfo"], scope: asked.get("scope") }),
  },
  // It has only OpenID metadata, under the tenant. Each scope must start with `resource`, as a bare
  // one is Microsoft Graph's, and is shortened in the token.
  Entra: {
    path: "/tenant/v2.0",
    typed: "/tenant/v2.0",
    metadataAt: "/tenant/v2.0/.well-known/openid-configuration",
    claims(asked) {
      const names = scopesOf(asked);
      return names && { aud: "API_CLIENT_ID", scp: names.join(" ") };
    },
  },
  // With `resource`, it takes only that resource server's scopes, and makes it the audience.
  Cognito: {
    path: "/pool",
    typed: "/pool",
    metadataAt: "/pool/.well-known/openid-configuration",
    claims: (asked) =>
      scopesOf(asked) && {
        aud: asked.get("resource"),
        client_id: "by-hand",
        token_use: "access",
        scope: asked.get("scope"),
      },
  },
  // With no default scope, it refuses a request that names none.
  Okta: {
    path: "/oauth2/mcp",
    typed: "/oauth2/mcp",
    metadataAt: "/oauth2/mcp/.well-known/openid-configuration",
    claims: (asked) =>
      asked.get("scope") && { aud: asked.get("resource"), scp: asked.get("scope").split(" ") },
  },
  // The audience comes from a mapper on an optional scope.
  Keycloak: {
    path: "/realms/mcp",
    typed: "/realms/mcp",
    metadataAt: "/realms/mcp/.well-known/openid-configuration",
    registers: true,
    claims: (asked) => ({
      aud: asked.get("scope")?.split(" ").includes("mcp:tools") ? asked.get("resource") : "account",
      typ: "Bearer",
      scope: asked.get("scope"),
    }),
  },
};

/** The names of the scopes that were asked for, if all are the resource's own. */
function scopesOf(asked) {
  const [prefix, scopes] = [`${asked.get("resource")}/`, asked.get("scope")?.split(" ")];
  return (
    scopes?.every((scope) => scope.startsWith(prefix)) &&
    scopes.map((scope) => scope.slice(prefix.length))
  );
}

/** The audience and the scopes of the provider's row in the docs. */
function settingsOf(name, endpoint) {
  const row = readFileSync("docs/oauth.md", "utf8")
    .split("\n")
    .find((line) => line.startsWith(`| ${name} |`));
  const [audience, scopes] = row
    .split("|")
    .slice(3, 5)
    .map((cell) => /`(.*?)`/.exec(cell)?.[1].replace("ENDPOINT", endpoint) ?? "");
  return { MCP_OAUTH_AUDIENCE: audience, MCP_OAUTH_SCOPES: scopes };
}

const cleanups = [];
afterAll(() => Promise.all(cleanups.map((cleanUp) => cleanUp())));
const onEnd = (cleanUp) => cleanups.push(cleanUp);

const started = {};
/** The tests of one issuer share that issuer and its server. */
const issuerAndServer = (name) => (started[name] ??= startBoth(name));

/** The server is the one that has been moved to /api/mcp. */
async function startBoth(name) {
  const { path, typed, metadataAt, registers, claims } = SHAPES[name];
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  let asked: URLSearchParams;
  const origin = await mockServer(async (request, response) => {
    const url = new URL(request.url, origin);
    const body = String(Buffer.concat(await request.toArray()));
    const json = (value, status = 200) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(value));
    if (url.pathname === "/keys") return json({ keys: [await exportJWK(publicKey)] });
    if (url.pathname === "/register")
      return json({ ...JSON.parse(body), client_id: "registered" }, 201);
    if (url.pathname === "/authorize") {
      asked = url.searchParams;
      return response.writeHead(302, { location: `${CALLBACK}?code=c` }).end();
    }
    if (url.pathname === "/token") {
      const verifier = new URLSearchParams(body).get("code_verifier");
      const granted =
        hash("sha256", verifier, "base64url") === asked.get("code_challenge") && claims(asked);
      if (!granted) return json({ error: "invalid_grant" }, 400);
      const jwt = new SignJWT({ ...granted, iss: origin + path, sub: "user-1" });
      const access_token = await jwt
        .setExpirationTime("5m")
        .setProtectedHeader({ alg: "RS256" })
        .sign(privateKey);
      return json({ access_token, token_type: "Bearer" });
    }
    if (url.pathname !== metadataAt) return json({}, 404);
    json({
      issuer: origin + path,
      authorization_endpoint: `${origin}/authorize`,
      token_endpoint: `${origin}/token`,
      jwks_uri: `${origin}/keys`,
      response_types_supported: ["code"],
      subject_types_supported: ["pairwise"],
      id_token_signing_alg_values_supported: ["RS256"],
      ...(registers && {
        registration_endpoint: `${origin}/register`,
        code_challenge_methods_supported: ["S256"],
      }),
    });
  }, onEnd);
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/api/mcp`;
  const all = {
    ...settingsOf(name, url),
    MCP_OAUTH_ISSUER: origin + typed,
    NEXT_PUBLIC_APP_URL: `http://127.0.0.1:${port}`,
  };
  const server = await start("recipes", all, { port });
  onEnd(server.stop);
  return { ...server, url, issuer: origin + path };
}

describe.each(Object.keys(SHAPES))("an issuer in the shape of %s", (name) => {
  test.each([
    ["2025", { Client, StreamableHTTPClientTransport }, {}],
    ["2026", sdk2026, { versionNegotiation: { mode: { pin: "2026-07-28" } } }],
  ])("signs the %s client in", async (_era, sdk, options) => {
    const endpoint = (await issuerAndServer(name)).url;
    const isFiltered = ["Auth0", "Entra"].includes(name);
    const url = endpoint + (isFiltered ? "?readonly=true&toolsets=slow" : "");
    const { saved, authProvider } = memoryAuthProvider();
    if (!SHAPES[name].registers) saved.client = { client_id: "by-hand" };
    const transport = () => new sdk.StreamableHTTPClientTransport(new URL(url), { authProvider });
    const client = () => new sdk.Client({ name: "test", version: "1.0.0" }, options);
    const first = transport();
    await expect(client().connect(first)).rejects.toThrow(/Unauthorized/);
    const back = new URL(
      (await fetch(saved.login, { redirect: "manual" })).headers.get("location"),
    );
    await first.finishAuth(back.searchParams.get("code"));
    const signedIn = client();
    await signedIn.connect(transport());
    onTestFinished(() => signedIn.close());
    const { content } = await signedIn.callTool({ name: "echo", arguments: { message: "hi" } });
    expect(content[0].text).toBe("Tool echo: hi");
    if (!isFiltered) return;

    const { tools } = await signedIn.listTools();
    expect(tools.every((tool) => tool.annotations.readOnlyHint)).toBe(true);
    expect(tools.map((tool) => tool.name)).toEqual(expect.arrayContaining(["echo", "get_job"]));
    const outside = ["count", "tally", "sdk-hello"];
    for (const tool of outside)
      await expect(signedIn.callTool({ name: tool })).rejects.toThrow("Unknown tool");
    const batch = postInit(
      outside.map((tool, id) => toolCall(tool, {}, id)),
      bearer(saved.tokens.access_token),
    );
    expect((await (await fetch(url, batch)).json()).map(({ error }) => error.code)).toEqual(
      Array(3).fill(-32602),
    );
  });
});

test.each(["Auth0", "Entra"])(
  "the smoke test walks an issuer like %s, and names the one URL that works",
  async (name) => {
    const { url, issuer } = await issuerAndServer(name);
    const other = url.replace("127.0.0.1", "localhost");
    expect(await smoke([url])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`OAuth sign-in is available at ${issuer}.`),
    });
    expect((await smoke([other])).stdout).toContain(`The only URL that works with OAuth is ${url}`);
    expect((await smoke([other, "--or-sign-in"])).code).toBe(0);
    expect(await (await fetch(new URL("/", url))).text()).toContain(
      "Signing in works only with this exact URL",
    );
  },
);
