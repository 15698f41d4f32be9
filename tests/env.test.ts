import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readEnv } from "@/lib/mcp/env";
import { KEY } from "./support/app";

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
  ["NEXT_PUBLIC_APP_URL", "ftp://example.org"],
  ["NEXT_PUBLIC_APP_URL", "https//example.org"],
  ["MCP_ALLOWED_ORIGINS", "https://*.example.org"],
  ["MCP_RATE_LIMIT", "-1"],
  ["MCP_RATE_LIMIT", "60/min"],
  ["MCP_DIAGNOSTICS", "maybe"],
  ["REDIS_URL", "https://user:tiny-secret@host"],
  ["DEFAULT_TIMEZONE", "BST"],
  ["DEFAULT_TIMEZONE", "Europe/Berln"],
  ...`MCP_API_KEYS MCP_APIKEY mcp_api_key MPC_API_KEY MCP_KEY MCP_API_KEY_1 MCP_AUTH_TOKEN NEXT_PUBLIC_MCP_API_KEY
    MCP_OAUTH_ISSUER_URL MCP_AUTH_ISSUER MCP_ISSUER MCP_OAUTH_ISUER MCP_OAUTH_AUDIENCES`
    .split(/\s+/)
    .map((name) => [name, KEY]),
])("%s=%j is refused by name, without its value", (name, value) => {
  expect(() => readEnv({ [name]: value })).toThrow(`Bad settings: ${name} `);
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

test.each([
  "GCP_API_KEY",
  "GITHUB_MCP_API_KEY",
  "MCP_TOKEN",
  "MCP_TIMEOUT",
  "MCP_REMOTE_CONFIG_DIR",
])("%s is somebody else's", (name) => {
  expect(readEnv({ [name]: KEY }).MCP_API_KEY).toBeUndefined();
});
