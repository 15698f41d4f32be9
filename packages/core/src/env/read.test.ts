import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KEY, loadApp, loadWith, rpc } from "@/tests/support/app";
import { readEnv } from "./read.ts";

const ISSUER = "https://login.example.com";

test("nothing is needed, and .env.example copied as it is sets nothing", () => {
  const defaults = { MCP_ALLOWED_ORIGINS: [], MCP_RATE_LIMIT: 600, MCP_DIAGNOSTICS: false };
  const lines = readFileSync(".env.example", "utf8").matchAll(/^(\w+)=(.*)$/gm);
  expect(readEnv({})).toEqual(defaults);
  expect(readEnv(Object.fromEntries([...lines].map(([, name, value]) => [name, value])))).toEqual(
    defaults,
  );
});

test.each([
  ["MCP_API_KEY", ` "${KEY}"\r\n`, [KEY]],
  ["MCP_API_KEY", `"${KEY}", '${KEY}2',`, [KEY, `${KEY}2`]],
  ["NEXT_PUBLIC_APP_URL", "Example.com/", "https://example.com"],
  ["NEXT_PUBLIC_APP_URL", "https://example.com/mcp", "https://example.com"],
  ["NEXT_PUBLIC_APP_URL", "localhost:3030", "http://localhost:3030"],
  ["MCP_RATE_LIMIT", " 0 ", 0],
  ["MCP_DIAGNOSTICS", "TRUE", true],
  ["DEFAULT_TIMEZONE", "asia/tokyo", "asia/tokyo"],
  ["DEFAULT_TIMEZONE", "+05:30", "+05:30"],
  ["REDIS_URL", "rediss://default:pw@host:6379", "rediss://default:pw@host:6379"],
])("%s=%j is read as %j", (name, value, read) => {
  expect(readEnv({ [name]: value })[name]).toEqual(read);
});

test.each([
  ["MCP_API_KEY", "tiny-secret"],
  ["MCP_API_KEY", `${KEY},tiny-secret`],
  ["MCP_API_KEY", `${KEY} ${KEY}`],
  ["MCP_API_KEY", ", ,"],
  ["MCP_API_KEY", "   "],
  ["MCP_OAUTH_ISSUER", ISSUER],
  ["MCP_OAUTH_AUDIENCE", "https://example.com/mcp"],
  ["MCP_API_KEY", `\${KEY_FROM_THE_VAULT}`],
  ["MCP_API_KEY", `${KEY},prod-\${KEY_FROM_VAULT}`],
  ["MCP_API_KEY", "$KEY_FROM_THE_VAULT"],
  ["MCP_API_KEY", "%KEY_FROM_THE_VAULT%"],
  ["MCP_API_KEY", "op://vault/item/credential"],
  ["MCP_API_KEY", "@Microsoft.KeyVault(VaultName=shop;SecretName=mcp)"],
  ["MCP_API_KEY", "arn:aws:secretsmanager:eu-west-1:1:secret:mcp"],
  ["MCP_API_KEY", "projects/shop/secrets/mcp/versions/1"],
  ["MCP_API_KEY", "encrypted:BDqDBibm4wsYqMpCjTQ6BsDHmMadg9K3"],
  ["MCP_ALLOWED_ORIGINS", "https://*.example.org"],
  ["MCP_RATE_LIMIT", "-1"],
  ["MCP_RATE_LIMIT", "60/min"],
])("%s=%j is refused by name, without its value", (name, value) => {
  expect(() => readEnv({ [name]: value })).toThrow(new RegExp(`^${name} `));
  expect(() => readEnv({ [name]: value })).not.toThrow(value);
});

test.each([
  "login.example.com",
  "http://login.example.com",
  `${ISSUER}?a=1`,
  `${ISSUER}/.well-known/openid-configuration`,
  " ",
])("the issuer %j is refused", (issuer) => {
  expect(() => readEnv({ MCP_OAUTH_ISSUER: issuer, NEXT_PUBLIC_APP_URL: "example.com" })).toThrow(
    "MCP_OAUTH_ISSUER must",
  );
});

const statusOf = async (app, headers) => (await app.post(rpc("ping"), headers)).status;

test.each(
  `MCP_API_KEYS MCP_APIKEY mcp_api_key MPC_API_KEY MCP_KEY MCP_API_KEY_1 MCP_AUTH_TOKEN NEXT_PUBLIC_MCP_API_KEY
  MCP_OAUTH_ISSUER_URL MCP_AUTH_ISSUER MCP_ISSUER MCP_OAUTH_ISUER MCP_OAUTH_AUDIENCES`.split(/\s+/),
)("the near miss %s disables a server that would be open, by name", async (name) => {
  const app = await loadApp({ [name]: KEY });
  expect(await statusOf(app)).toBe(503);
  const logs = JSON.stringify(await app.logs());
  expect([logs.includes(`${name} is not a setting`), logs.includes(KEY)]).toEqual([true, false]);
});

test.each(["MCP_SECRET", "MCP_AUTH_TOKEN"])(
  "in development, %s is only a warning",
  async (name) => {
    const app = await loadWith(() => ({}), { NODE_ENV: "development", [name]: KEY });
    expect(await statusOf(app)).toBe(200);
    expect(JSON.stringify(await app.logs())).toContain(`${name} is not a setting`);
  },
);

const OAUTH = { MCP_OAUTH_ISSUER: ISSUER, NEXT_PUBLIC_APP_URL: "example.com" };

test("a near miss matters only where it would let more callers in", async () => {
  const own = await loadWith(() => ({ verifyToken: () => undefined }), { MCP_SECRET: KEY });
  expect(await statusOf(own)).toBe(401);
  expect(await statusOf(await loadApp({ ...OAUTH, MCP_AUTH_TOKEN: KEY }))).toBe(401);
  expect(await statusOf(await loadApp({ ...OAUTH, MCP_OAUTH_SCOPE: "admin" }))).toBe(503);
});

test.each([
  "GCP_API_KEY",
  "GITHUB_MCP_API_KEY",
  "MCP_TOKEN",
  "MCP_TIMEOUT",
  "MCP_REMOTE_CONFIG_DIR",
  "DEFAULT_TIMEZONE",
])("%s is somebody else's", async (name) => {
  expect(await statusOf(await loadApp({ [name]: KEY }))).toBe(200);
});

test.each([
  ["REDIS_URL", "localhost:6379"],
  ["REDIS_URL", "/run/redis.sock"],
  ["REDIS_URL", "https://user:tiny-secret@host"],
  ["REDIS_URL", "****"],
  ["MCP_REDIS_URL", "localhost:6379"],
  ["NEXT_PUBLIC_APP_URL", "ftp://example.org"],
  ["NEXT_PUBLIC_APP_URL", "https//example.org"],
  ["NEXT_PUBLIC_APP_URL", "https://$VERCEL_URL"],
  ["MCP_DIAGNOSTICS", "maybe"],
])("%s=%j decides nobody's access, so it is a warning", async (name, value) => {
  const app = await loadApp({ [name]: value, MCP_API_KEY: KEY });
  expect([await statusOf(app), await statusOf(app, { "x-api-key": KEY })]).toEqual([401, 200]);
  const logs = await app.logs();
  expect(logs.filter(({ level }) => level === "warn")).toMatchObject([
    { message: expect.stringMatching(`^${name} must`) },
  ]);
  expect(JSON.stringify(logs)).not.toContain(value);
});

test("with OAuth, the app's URL is the audience, so a bad one disables the endpoint", async () => {
  const settings = {
    ...OAUTH,
    NEXT_PUBLIC_APP_URL: "https://",
    VERCEL_PROJECT_PRODUCTION_URL: "a.b",
  };
  expect(await statusOf(await loadApp(settings))).toBe(503);
});

test("MCP_REDIS_URL comes before REDIS_URL, and what needs a bad one fails by name", () => {
  const [good, bad] = ["redis://127.0.0.1", "https://host"];
  expect(readEnv({ MCP_REDIS_URL: good, REDIS_URL: bad }).REDIS_URL).toBe(good);
  expect(() => readEnv({ MCP_REDIS_URL: bad, REDIS_URL: good }).REDIS_URL).toThrow(
    "MCP_REDIS_URL must",
  );
});
