import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { call } from "@/tests/support/call";
import { defineServer, defineTool } from "../index.ts";

const define = (fields) =>
  defineTool({ name: "sample", description: "A sample.", handler: () => "", ...fields });
const withField = (field) => ({ inputSchema: z.object({ field }) });
const tree = z.object({
  get children() {
    return z.array(tree);
  },
});

describe("a definition fails at once, naming the tool", () => {
  test.each(["two words", "a/b", "é", "", "x".repeat(129), "constructor"])(
    "for the name %j",
    (name) => {
      expect(() => define({ name })).toThrow(`Tool "${name}" has an invalid definition: Its name`);
    },
  );

  test.each([
    ["a date", withField(z.array(z.date())), /JSON has no date/],
    ["a bigint", withField(z.bigint()), /JSON has no bigint/],
    ["zod 3", { inputSchema: z3.object({ a: z3.string() }) }, /zod 3.*version 4/],
    ["a shape of zod 3", { outputSchema: { a: z3.string() } }, /zod 3.*version 4/],
    ["valibot with no JSON Schema", { inputSchema: v.object({}) }, /toStandardJsonSchema/],
    ["a shape of names", { inputSchema: { a: "string" } }, /Use a zod 4 object/],
    [
      "zod inside JSON Schema",
      { inputSchema: { type: "object", properties: { a: z.string() } } },
      /Use a zod/,
    ],
    ["text", { inputSchema: "a" }, /Use a zod 4 object/],
    ["a root that is no object", { inputSchema: z.string() }, /must be an object/],
    ["two scopes in one", { scopes: ["read write"] }, /scope/],
    ["no time to run", { timeoutMs: 0 }, /timeoutMs/],
  ])("for %s", (_name, fields, cause) => {
    expect(() => define(fields)).toThrow(/^Tool "sample"/);
    expect(() => define(fields)).toThrow(cause);
  });

  test("for a name that is listed twice", () => {
    const tools = [define({}), define({})];
    expect(() => defineServer({ name: "s", version: "1", description: "", tools })).toThrow(
      'Tool "sample" is listed twice',
    );
  });
});

test.each([
  [z.int().positive(), { type: "integer", minimum: 1 }],
  [z.number().gt(0).lt(1), { type: "number", minimum: 0, maximum: 1 }],
  [z.string().nullish().describe("Text."), { type: "string", description: "Text." }],
  [z.string().min(2).nullish(), { type: "string", minLength: 2 }],
  [z.iso.datetime(), { type: "string", format: "date-time" }],
  [z.string().regex(/^a+$/), { type: "string", pattern: "^a+$" }],
  [z.union([z.literal("a"), z.literal("b")]), { type: "string", enum: ["a", "b"] }],
  [
    z.tuple([z.number(), z.number()]),
    { type: "array", items: { type: "number" }, minItems: 2, maxItems: 2 },
  ],
  [z.array(z.any()), { type: "array", items: {} }],
  [z.string().meta({ id: "Shared" }), { type: "string" }],
  [z.record(z.string(), z.int()), { type: "object", additionalProperties: { type: "integer" } }],
])("input %# is published as %j", (field, published) => {
  expect(define(withField(field)).listing.inputSchema.properties.field).toEqual(published);
});

test("a bound that was published as inclusive is still enforced", async () => {
  await expect(call(define(withField(z.number().gt(0))), { field: 0 })).rejects.toThrow(
    /field: Too small/,
  );
});

test("a loose object keeps its unknown keys", async () => {
  const tool = define({ inputSchema: z.looseObject({}), handler: (args) => JSON.stringify(args) });
  expect(await call(tool, { extra: "1" })).toBe('{"extra":"1"}');
});

test("a result with nulls, unions and recursion fits its published schema", async () => {
  const outputSchema = z.object({
    a: z.string().nullable(),
    b: z.union([z.string(), z.int()]),
    tree,
  });
  const value = { a: null, b: 1, tree: { children: [{ children: [] }] } };
  const tool = define({ outputSchema, handler: () => ({ ...value, passwordHash: "left out" }) });
  expect(await call(tool, {})).toEqual(value);
  expect(new AjvJsonSchemaValidator().getValidator(tool.listing.outputSchema)(value).valid).toBe(
    true,
  );
});

test.each([
  [undefined, [false, true, true]],
  [{ readOnlyHint: true, destructiveHint: true }, [true, false, true]],
  [{ destructiveHint: false, openWorldHint: false }, [false, false, false]],
])(
  "the hints %j are published as %j",
  (annotations, [readOnlyHint, destructiveHint, openWorldHint]) => {
    expect(define({ annotations }).listing.annotations).toEqual({
      readOnlyHint,
      destructiveHint,
      openWorldHint,
    });
  },
);

test.each([
  ["nothing", { handler: () => {} }, /returned nothing/],
  ["a Map", { handler: () => ({ a: new Map() }) }, /holds a Map/],
  ["a Response", { handler: () => Response.json({}) }, /holds a Response/],
  ["a promise that it did not await", { handler: () => [Promise.resolve(1)] }, /holds a Promise/],
  [
    "only content, with an outputSchema",
    {
      outputSchema: { a: z.number().optional() },
      handler: () => ({ content: [{ type: "text", text: "" }] }),
    },
    /does not fit/,
  ],
  [
    "the wrong shape",
    { outputSchema: z.object({ a: z.number() }), handler: () => ({ a: "1" }) },
    /does not fit/,
  ],
  ["a BigInt", { handler: () => ({ content: [], structuredContent: { a: 1n } }) }, /BigInt/],
])("a handler that returns %s has crashed", async (_name, fields, cause) => {
  await expect(call(define(fields), {})).rejects.toThrow(cause);
});

test("an error result loses its structured content", async () => {
  const content = [{ type: "text", text: "No." }];
  expect(
    await call(
      define({ handler: () => ({ isError: true, content, structuredContent: { a: 1 } }) }),
      {},
    ),
  ).toBe("No.");
});
