import { expect, test } from "vitest";
import { z as z3 } from "zod/v3";
import { loadWith, rpc } from "@/tests/support/app";
import { defineTool, z } from "../index.ts";

const CASES = [
  [z3.object({ a: z3.string() }), "This schema"],
  [{ a: z3.string() }, 'The schema of the field "a"'],
  [
    z.object({ rows: z.array(z.object({ a: z3.string() })).optional() }),
    'The schema of the field "rows.a"',
  ],
];
const message = (subject) => `${subject} is from zod 3. Import z from "@next-mcp-starter/core"`;

test.each(CASES)("zod 3 schema %# names the tool and the field", (inputSchema, subject) => {
  const define = () => defineTool({ name: "find", inputSchema, handler: () => "" });
  expect(define).toThrow('Tool "find"');
  expect(define).toThrow(message(subject));
});

test.each(CASES)("zod 3 schema %# in setup names them too", async (inputSchema, subject) => {
  const app = await loadWith(() => ({
    setup: (mcp) => mcp.registerTool("find", { inputSchema }, () => ({ content: [] })),
  }));
  await app.post(rpc("tools/list"));
  expect((await app.logs()).at(-1).error).toContain(
    `Tool "find" cannot be registered: ${message(subject)}`,
  );
});
