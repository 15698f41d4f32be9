import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadWith, rpc } from "@/tests/support/app";
import { tempFolder } from "@/tests/support/processes";
import { folderOf, node, ROOT } from "@/tests/support/production";

const KEY = "ecretKey0123456789abcdef";
const EXAMPLE = readFileSync(".env.example", "utf8");
const PRODUCTION = { NODE_ENV: "production", NEXT_RUNTIME: "nodejs" };

// Each case needs a process of its own, and one bundle loads much sooner than tsx does.
const GUARDS = folderOf("env-files/guards.cjs");
buildSync({
  stdin: {
    contents: 'export * from "../http/auth.ts"; export * from "../http/with-guards.ts";',
    resolveDir: join(ROOT, "packages/core/src/env"),
  },
  outfile: GUARDS,
  bundle: true,
  platform: "node",
});

/** Loads a .env.local with Next's own loader, and calls a server that has no `requireAuth`, with no key. */
async function load(text, env = {}, lower = "") {
  const cwd = tempFolder();
  writeFileSync(join(cwd, ".env.local"), text);
  if (lower === null) mkdirSync(join(cwd, ".env"));
  else writeFileSync(join(cwd, ".env"), lower);
  // As under pnpm, Next's copy of the loader is not the project's.
  cpSync(join(ROOT, "node_modules/@next/env"), join(cwd, "store/@next/env"), { recursive: true });
  const code = `const root = ${JSON.stringify(ROOT)};
    require(root + "/node_modules/@next/env");
    require("./store/@next/env").loadEnvConfig(".");
    const { authenticate, withGuards } = require(${JSON.stringify(GUARDS)});
    const endpoint = { errorBody: () => ({}), serve: () => new Response() };
    console.info = () => {};
    withGuards({ toolsets: [] }, [authenticate], endpoint)(new Request("http://localhost/")).then(({ status }) =>
      console.log(JSON.stringify({ status, key: process.env.MCP_API_KEY })));`;
  const { stdout, stderr } = await node(["-e", code], {
    cwd,
    env: { ...PRODUCTION, MCP_API_KEY: undefined, MCP_OAUTH_SCOPES: undefined, ...env },
  });
  expect(stderr).not.toContain("ecretKey");
  return { ...JSON.parse(stdout), log: stderr };
}

test.each([
  "MCP_API_KEY=$ecretKey0123456789abcdef",
  'MCP_API_KEY="$ecretKey0123456789abcdef"',
  "\uFEFFMCP_API_KEY='$ecretKey0123456789abcdef'\r\n",
  "export MCP_API_KEY=#ecretKey0123456789abcdef",
  "MCP_API_KEY=0123456789abcdef$ecretKey",
  "A=1\rMCP_API_KEY=0123456789abcdef#ecretKey",
  "MCP_API_KEY=0123456789abcdef$HOME",
  `MCP_API_KEY=\${UNSET_ecretKey}`,
  "MCP_OAUTH_ISSUER=$ecretKey",
])("%j disables the endpoint, by name", async (line) => {
  expect(await load(line)).toMatchObject({
    status: 503,
    log: expect.stringMatching(/Bad settings: MCP_\w+ in \.env\.local has a [$#]/),
  });
});

test("a reference to a variable that is not set is reported as that", async () => {
  const { log } = await load(`MCP_API_KEY=\${NOT_SET}`);
  expect(log).toContain("refers to another variable, which is not set");
});

test.each([
  [`OTHER=0123456789abcdef\nMCP_API_KEY=\${OTHER}`, "0123456789abcdef"],
  ["OTHER=0123456789abcdef\nMCP_API_KEY=$OTHER", "0123456789abcdef"],
  ["MCP_API_KEY=0123456789abcdef # costs $5", "0123456789abcdef"],
  ['MCP_API_KEY="0123456789#abcdef"\r\n', "0123456789#abcdef"],
  ["MCP_API_KEY=\\$0123456789abcdef", "$0123456789abcdef"],
  ['MCP_API_KEY="0123456789abcdef\\nfedcba9876543210"', "0123456789abcdef\nfedcba9876543210"],
])("%j is fine", async (text, key) => {
  expect(await load(text)).toEqual({ status: 401, key, log: "" });
});

const OAUTH = { MCP_OAUTH_ISSUER: "https://id.example", NEXT_PUBLIC_APP_URL: "a.example" };

test.each([
  [`MCP_API_KEY=${KEY}\n${EXAMPLE}`],
  [`MCP_API_KEY:${KEY}`],
  [`MCP_API_KEY ${KEY}`],
  [`set MCP_API_KEY=${KEY}\r\n`],
  [`$env:MCP_API_KEY = "${KEY}"`],
  [`"MCP_OAUTH_ISSUER": "https://${KEY}.example.com",`],
  ["MCP_API_KEY=", {}, `MCP_API_KEY=${KEY}`],
  [`MCP_API_KEY=${KEY}`, { MCP_API_KEY: "" }],
  [`PORT=3000MCP_API_KEY=${KEY}\n`],
  [`NAME="shop"MCP_API_KEY=${KEY}\n`],
  [`# The end.MCP_API_KEY=${KEY}\n`],
  [`MCP_API_KEY=\n${KEY}\n`],
  [`MCP_API_KEY=\r\n\r\n${KEY}=\r\n`],
  ["MCP_OAUTH_SCOPES:admin", OAUTH],
])("setting %# did not load, so it disables the endpoint", async (...args) => {
  expect(await load(...args)).toMatchObject({
    status: 503,
    log: expect.stringMatching(/MCP_\w+ in \.env\S* did not load/),
  });
});

test.each([
  [`MCP_API_KEY=${KEY}2\nMCP_API_KEY=${KEY}`],
  [`MCP_API_KEY=${KEY}`, {}, `MCP_API_KEY=${KEY}2`],
  [`MCP_API_KEY=${KEY}2`, { MCP_API_KEY: KEY }],
  ["MCP_API_KEY=\nREDIS_URL=", { MCP_API_KEY: KEY }, "REDIS_URL=redis://127.0.0.1"],
  [`PEM="a\r\n#b"\r\nNOTE="see MCP_API_KEY"\r\nMCP_API_KEY = '${KEY}' # ours\r\n`],
])("override %# is deliberate", async (...args) => {
  expect(await load(...args)).toEqual({ status: 401, key: KEY, log: "" });
});

test.each([
  [EXAMPLE],
  [
    "# MCP_API_KEY=$old\n# Set MCP_API_KEY to close it, as in `MCP_API_KEY=abc`\nMCP_API_KEY= # none yet",
  ],
  [`MCP_GITHUB_TOKEN=\${UNSET}\nGITHUB_MCP_API_KEY=${KEY}\nMCP_TOKEN=\${MCP_API_KEY:-none}`],
  [`REDIS_URL=redis://:\${PASSWORD}@127.0.0.1\nSHOP_PASSWORD=pa$word`, { REDIS_URL: undefined }],
  ["", {}, null],
  [`MCP_API_KEY=${KEY}`, { NODE_ENV: "test" }],
])("file %# shows no key that was meant, so the server runs", async (...args) => {
  expect(await load(...args)).toMatchObject({ status: 200, log: "" });
});

test.each([
  ["MCP_API_KEY=", { MCP_API_KEY: `$${KEY}` }, "set in the shell and in a .env file"],
  [`MCP_API_KEYS=$${KEY}`, {}, "did you mean MCP_API_KEY"],
])("%j with %j disables the endpoint", async (text, env, cause) => {
  expect(await load(text, env)).toMatchObject({ status: 503, log: expect.stringContaining(cause) });
});

test("however a file that holds a key is damaged, a server with requireAuth is never open", async () => {
  const scraps = fc.oneof(
    fc.constantFrom(..."\n\r\0#$='\"`\\ \uFEFF"),
    fc.string(),
    fc.constant("\nMCP_API_KEY=\n"),
  );
  const whole = `PORT=3000\nMCP_API_KEY=${KEY}\n# The end\n`;
  const edits = fc.array(fc.tuple(fc.nat(whole.length), fc.nat(12), scraps), {
    minLength: 1,
    maxLength: 4,
  });
  const { processEnv } = createRequire(import.meta.url)("@next/env");
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      edits,
      fc.constantFrom("utf8", "utf8", "utf8", "utf16le"),
      async (damage, encoding) => {
        const text = damage.reduce(
          (rest, [at, cut, scrap]) => rest.slice(0, at) + scrap + rest.slice(at + cut),
          whole,
        );
        const file = { path: ".env.local", contents: String(Buffer.from(text, encoding)), env: {} };
        const original = process.env;
        process.env = { ...original };
        try {
          delete process.env.MCP_API_KEY;
          processEnv([file], ROOT, console, true);
          // No file is left to give the loss away, so only `requireAuth` can close it.
          Object.assign(process.env, file.env, { NODE_ENV: "production" });
          const app = await loadWith(() => ({ requireAuth: true }));
          const { status } = await app.post(rpc("ping"));
          expect([401, 503]).toContain(status);
          seen.add(status);
        } finally {
          process.env = original;
        }
      },
    ),
    { seed: 25, numRuns: 150, endOnFailure: true },
  );
  expect(seen).toEqual(new Set([401, 503]));
});

test.each([
  [{ NODE_ENV: "development" }, {}, 200],
  [{ NODE_ENV: "production", MCP_API_KEY: KEY }, {}, 401],
  [{ NODE_ENV: "production", ...OAUTH }, {}, 401],
  [{ NODE_ENV: "production" }, { verifyToken: () => undefined }, 401],
  [{ NODE_ENV: "production" }, {}, 503],
])(
  "with requireAuth, setup %# answers an unauthenticated caller with its status",
  async (settings, fields, status) => {
    const app = await loadWith(() => ({ requireAuth: true, ...fields }), settings);
    expect((await app.post(rpc("ping"))).status).toBe(status);
  },
);

test.each([
  "# See MCP_OAUTH_AUDIENCE/MCP_OAUTH_SCOPES below",
  "# Optional:MCP_OAUTH_SCOPES=read limits tokens",
  "# OTHER_MCP_OAUTH_SCOPES=read",
  'NOTE="see MCP_OAUTH_SCOPES below"',
])("%j only mentions a setting, so the server runs", async (line) => {
  expect(await load(line, OAUTH)).toMatchObject({ status: 401, log: "" });
});
