import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { tempFolder } from "./support/processes";
import { copyProject, node, ROOT } from "./support/production";

const TSX = pathToFileURL(join(ROOT, "node_modules/tsx/dist/loader.mjs"));

/** Loads a .env.local with Next's own loader, then runs the checks that `next start` runs. */
function load(text, env = {}, lower = "") {
  const cwd = tempFolder();
  writeFileSync(join(cwd, ".env.local"), text);
  writeFileSync(join(cwd, ".env"), lower);
  // As under pnpm, Next's copy of the loader is not the project's.
  cpSync(join(ROOT, "node_modules/@next/env"), join(cwd, "store/@next/env"), { recursive: true });
  const code = `const root = ${JSON.stringify(ROOT)};
    require(root + "/node_modules/@next/env");
    require("./store/@next/env").loadEnvConfig(".");
    require(root + "/lib/mcp/env/start-up.ts").checkSettings();
    console.log(process.env.MCP_API_KEY);`;
  return node(["--import", TSX.href, "-e", code], {
    cwd,
    env: { NODE_ENV: "production", MCP_API_KEY: undefined, ...env },
  });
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
])("%j stops the server, by name", async (line) => {
  const { code, stderr } = await load(line);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Bad settings: MCP_\w+ in \.env\.local has a [$#]/),
  ]);
  expect(stderr).not.toContain("ecretKey");
});

test.each([
  [`OTHER=0123456789abcdef\nMCP_API_KEY=\${OTHER}`, "0123456789abcdef"],
  ["OTHER=0123456789abcdef\nMCP_API_KEY=$OTHER", "0123456789abcdef"],
  ["MCP_API_KEY=0123456789abcdef # costs $5", "0123456789abcdef"],
  ['MCP_API_KEY="0123456789#abcdef"\r\n', "0123456789#abcdef"],
  ["MCP_API_KEY=\\$0123456789abcdef", "$0123456789abcdef"],
  ['MCP_API_KEY="0123456789abcdef\\nfedcba9876543210"', "0123456789abcdef\nfedcba9876543210"],
  ["# MCP_API_KEY=$old\nMCP_API_KEY= # none yet", ""],
])("%j is fine", async (text, key) => {
  expect(await load(text)).toEqual({ code: 0, stdout: `${key}\n`, stderr: "" });
});

const KEY = "ecretKey0123456789abcdef";

test.each([
  [`MCP_API_KEY=${KEY}\n${readFileSync(".env.example", "utf8")}`],
  [`MCP_API_KEY:${KEY}`],
  [`MCP_API_KEY ${KEY}`],
  [`set MCP_API_KEY=${KEY}\r\n`],
  [`$env:MCP_API_KEY = "${KEY}"`],
  [`"MCP_OAUTH_ISSUER": "https://${KEY}.example.com",`],
  ["MCP_API_KEY=", {}, `MCP_API_KEY=${KEY}`],
  [`MCP_API_KEY=${KEY}`, { MCP_API_KEY: "" }],
])("key %# did not load, so it stops the server", async (...args) => {
  const { code, stderr } = await load(...args);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/MCP_\w+ in \.env\S* did not load/)]);
  expect(stderr).not.toContain("ecretKey");
});

test.each([
  [`MCP_API_KEY=${KEY}2\nMCP_API_KEY=${KEY}`],
  [`MCP_API_KEY=${KEY}`, {}, `MCP_API_KEY=${KEY}2`],
  [`MCP_API_KEY=${KEY}2`, { MCP_API_KEY: KEY }],
  ["MCP_API_KEY=\nREDIS_URL=", { MCP_API_KEY: KEY }, "REDIS_URL=redis://127.0.0.1"],
  [`PEM="a\r\n#b"\r\nNOTE="see MCP_API_KEY"\r\nMCP_API_KEY = '${KEY}' # ours\r\n`],
])("override %# is deliberate", async (...args) => {
  expect(await load(...args)).toEqual({ code: 0, stdout: `${KEY}\n`, stderr: "" });
});

test("a key from the shell that a file's line would have expanded stops the server", async () => {
  const { code, stderr } = await load("MCP_API_KEY=", { MCP_API_KEY: "$ecretKey0123456789abcdef" });
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining("set in the shell and in a .env file"),
  ]);
});

test("another variable that is cut short is a warning", async () => {
  expect(await load("SHOP_PASSWORD=pa$word")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("SHOP_PASSWORD in .env.local has a $"),
  });
});

test("basePath is refused by name", async () => {
  const config = readFileSync("next.config.ts", "utf8").replace(
    "poweredByHeader:",
    'basePath: "/tools", $&',
  );
  const cwd = copyProject("base-path", { "next.config.ts": config });
  const { code, stderr } = await node(["--import", TSX.href, "next.config.ts"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining("basePath is not supported")]);
});
