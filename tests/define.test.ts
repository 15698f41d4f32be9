import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineServer, defineTool } from "@/lib/mcp";
import { call } from "./support/call";
import { expectPortable } from "./support/portable";

const define = (fields) =>
  defineTool({ name: "sample", description: "A sample.", handler: () => "", ...fields });
const withField = (field) => ({ inputSchema: z.object({ field }) });
const tree = z.object({
  get children() {
    return z.array(tree);
  },
});

describe("a definition fails at once, naming the tool", () => {
  test.each(["Sample", "get-time", "1st", "a.b", "", "x".repeat(47)])("for the name %j", (name) => {
    expect(() => define({ name })).toThrow(`Tool "${name}" cannot be published: Its name`);
  });

  test.each([
    ["a date", withField(z.array(z.date())), /Date/],
    ["a date in the output", { outputSchema: z.object({ at: z.date() }) }, /Date/],
    ["a bigint", withField(z.bigint()), /BigInt/],
    ["a union", withField(z.union([z.string(), z.number()])), /inputSchema\.field is a union/],
    ["a mixed tuple", withField(z.tuple([z.string(), z.number()])), /union/],
    ["recursion", withField(tree), /recursive/],
    ["a root that is no object", { inputSchema: z.string() }, /must be a z\.object/],
    ["a spaced argument", { inputSchema: z.object({ "a b": z.string() }) }, /"a b"/],
    ["two scopes in one", { scopes: ["read write"] }, /scope/],
    ["no time to run", { timeoutMs: 0 }, /timeoutMs/],
    ["no description", { description: " " }, /description/],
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
  [z.string().nullable().describe("Text."), { type: "string", description: "Text." }],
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

test("a result with nulls, unions and recursion fits its portable schema", async () => {
  const outputSchema = z.object({
    a: z.string().nullable(),
    b: z.union([z.string(), z.int()]),
    tree,
  });
  const value = { a: null, b: 1, tree: { children: [{ children: [] }] } };
  const tool = define({ outputSchema, handler: () => ({ ...value, passwordHash: "left out" }) });
  expectPortable(tool.listing.outputSchema);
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
  ["nothing", { handler: () => {} }, /returns a string/],
  ["an object with no outputSchema", { handler: () => ({ a: 1 }) }, /returns a string/],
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
