// Runs the contract test in copies of the project that have other servers.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mockServer } from "@/tests/support/processes";
import { copyProject, node, ROOT, recipesFiles } from "@/tests/support/production";

const serverWith = (origin) => `import { z } from "zod";
import { defineServer, defineTool, secret } from "@next-mcp-starter/core";
const reach = (method) => async () => (await fetch("${origin}/" + secret("SHOP"), { method })).text();
const closed = { readOnlyHint: true, openWorldHint: false };
export const server = defineServer({ name: "shop", version: "1", description: "", verifyToken: () => undefined, tools: [
  defineTool({ name: "update.order", examples: [{}], handler: reach("PATCH") }),
  defineTool({ name: "search", examples: [{}], annotations: { readOnlyHint: true }, handler: reach("GET") }),
  defineTool({ name: "sign", examples: [{}], annotations: closed, handler: () => secret("UNSET") && "" }),
  ...(process.env.BROKEN ? [
    defineTool({ name: "typo", inputSchema: { n: z.number() }, examples: [{ m: 1 }], handler: reach("POST") }),
    defineTool({ name: "broken", examples: [{}], annotations: closed, handler: () => JSON.parse("the real cause") }),
  ] : []),
] });`;

test("the contract test touches the world only when it is told to, and prints real causes", async () => {
  const seen = [];
  const origin = await mockServer(({ method, url }, response) =>
    response.end(String(seen.push(`${method} ${url}`))),
  );
  const cwd = copyProject("contract", {
    "server/index.ts": serverWith(origin),
    ".env.local": "SHOP=from-file\nUNSET=x\n",
  });
  const vitest = async (env) => {
    const { code, stdout, stderr } = await node(
      [join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "tests/contract.test.ts"],
      { cwd, env },
    );
    return [code, stdout + stderr];
  };
  expect(await vitest({ SHOP: "from-shell" })).toEqual([
    0,
    expect.stringContaining('Warning: Tool "update.order"'),
  ]);
  expect(await vitest({ SHOP: "from-shell", BROKEN: "1" })).toEqual([
    1,
    expect.stringMatching(/unknown key "m".*the real cause/s),
  ]);
  expect(seen).toEqual([]);
  expect((await vitest({ MCP_TEST_LIVE: "true" }))[0]).toBe(0);
  expect(new Set(seen)).toEqual(new Set(["PATCH /from-file", "GET /from-file"]));
}, 120_000);

test("the contract test follows the path, takes server-only, and runs examples as the named caller", async () => {
  const caller =
    'export const caller = { id: "user:a", kind: "oauth", claims: { email: "a@example.com" } };';
  const cwd = copyProject("caller", { ...recipesFiles(), "tests/caller.ts": caller });
  const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
  const { code, stdout, stderr } = await node(
    [vitest, "run", "--project", "unit", "tests/contract.test.ts", "library"],
    { cwd, env: { NO_COLOR: "1", FIXTURE_DOOMED: "1" } },
  );
  // The two that fail are a job's, which does so only after it has given its id.
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/Test Files +1 failed \(1\).*Tests +2 failed \| 7 passed/s),
  ]);
  expect([stderr.includes("It always fails."), existsSync(join(cwd, ".data"))]).toEqual([
    true,
    false,
  ]);
});
