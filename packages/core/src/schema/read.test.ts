import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { loadWith } from "@/tests/support/app";
import { call } from "@/tests/support/call";
import { expectPortable } from "@/tests/support/portable";
import { clientWarnings } from "../clients/limits.ts";
import { defineTool } from "../index.ts";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

const mirror = (inputSchema) =>
  defineTool({ name: "t", description: "d", inputSchema, handler: (args) => args });
const fits = (schema, value) => new AjvJsonSchemaValidator().getValidator(schema)(value).valid;
const tree = z.object({
  name: z.string(),
  get children() {
    return z.array(tree).optional();
  },
});
const shape = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("circle"), size: z.number() }),
  z.object({ kind: z.literal("text"), size: z.string() }),
]);

async function serve(era, fields) {
  const app = await loadWith(({ defineTool }) => ({
    tools: [defineTool({ name: "t", ...fields })],
  }));
  const connection = await app.connect(era);
  return { ...app, ...connection, listed: (await connection.client.listTools()).tools[0] };
}

const KINDS = {
  "a zod object": z.object({
    q: z.string(),
    n: z.number().optional(),
    tag: z.string().min(1).optional(),
  }),
  "a raw shape": { q: z.string(), n: z.number().optional(), tag: z.string().min(1).optional() },
  "zod/mini": mini.object({
    q: mini.string(),
    n: mini.optional(mini.number()),
    tag: mini.optional(mini.string().check(mini.minLength(1))),
  }),
  valibot: toStandardJsonSchema(
    v.object({
      q: v.pipe(
        v.string(),
        v.check(() => true),
      ),
      n: v.optional(v.number()),
      tag: v.optional(v.pipe(v.string(), v.minLength(1))),
    }),
  ),
  ArkType: type({
    q: type("string").narrow(() => true),
    "n?": "number",
    "tag?": "string > 0",
  }),
  "JSON Schema": {
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "object",
    properties: {
      q: { $ref: "#/definitions/text" },
      n: { type: "number" },
      tag: { type: "string", minLength: 1 },
    },
    required: ["q"],
    definitions: { text: { type: "string" } },
  },
};

describe.each(PROTOCOL_VERSIONS)("for a %s client", (era) => {
  test.each(["list-orders", "getUser", "files.read", "1", "x".repeat(128)])(
    "%s is a name",
    async (name) => {
      const { call, listed } = await serve(era, { name, handler: () => "ok" });
      expect([listed.name, (await call(name, {})).content[0].text]).toEqual([name, "ok"]);
    },
  );

  test.each(Object.keys(KINDS))(
    "%s is an input, an output and a prompt's arguments",
    async (kind) => {
      const schema = KINDS[kind];
      const app = await loadWith(({ defineTool, definePrompt }) => ({
        tools: [
          defineTool({
            name: "t",
            inputSchema: schema,
            outputSchema: schema,
            handler: (args) => args,
          }),
        ],
        prompts: [definePrompt({ name: "p", argsSchema: schema, handler: ({ q }) => q })],
      }));
      const { client, call } = await app.connect(era);
      const [{ inputSchema }] = (await client.listTools()).tools;
      expect(inputSchema).toMatchObject({ properties: { q: { type: "string" } }, required: ["q"] });
      expectPortable(inputSchema);
      expect((await call("t", { q: "", n: "3", tag: "" })).structuredContent).toEqual({
        q: "",
        n: 3,
      });
      expect(await call("t", { q: 1 })).toMatchObject({
        isError: true,
        content: [{ text: expect.stringContaining("q: ") }],
      });
      expect(
        (await client.getPrompt({ name: "p", arguments: { q: "hi" } })).messages[0].content.text,
      ).toBe("hi");
    },
  );

  test.each([
    ["a union", z.union([z.string(), z.number()]), ["a", 1], [true, null]],
    ["a tagged union", shape, [{ kind: "text", size: "1" }], [{ kind: "text", size: 1 }]],
    ["a tuple", z.tuple([z.string(), z.number()]), [["a", 1]], [[1, "a"], ["a"], ["a", 1, 2]]],
    ["a tuple with a rest", z.tuple([z.string()], z.number()), [["a", 1, 2]], [[1], ["a", true]]],
    [
      "recursion",
      tree,
      [{ name: "a", children: [{ name: "b" }] }],
      [{ name: "a", children: [{}] }],
    ],
    ["z.json()", z.json(), [{ a: [null, 1] }, "007", null], []],
    ["a required null", z.string().nullable(), [null, "a"], [1]],
    ["a null beside constants", z.enum(["a"]).nullable(), [null, "a"], ["b"]],
    [
      "an intersection",
      z.object({ a: z.int() }).and(z.object({ b: z.int() })),
      [{ a: 1, b: 2 }],
      [{ a: 1 }],
    ],
    ["a pattern with a flag", z.string().regex(/^abc$/i), ["ABC"], [1]],
  ])("%s is published faithfully, in and out", async (_name, field, good, bad) => {
    const { call, listed } = await serve(era, {
      inputSchema: { field },
      outputSchema: { field },
      handler: (args) => args,
    });
    for (const schema of [listed.inputSchema, listed.outputSchema]) {
      expect([...good, ...bad].map((field) => fits(schema, { field }))).toEqual([
        ...good.map(() => true),
        ...bad.map(() => false),
      ]);
    }
    for (const field of good)
      expect((await call("t", { field })).structuredContent).toEqual({ field });
  });

  test.each([
    ["recursive", tree, { name: "a", children: [{ name: "b", children: [] }] }],
    ["a union", shape, { kind: "circle", size: 1 }],
  ])("the arguments as a whole may be %s", async (_name, schema, value) => {
    const { call, listed } = await serve(era, {
      inputSchema: schema,
      outputSchema: schema,
      handler: (args) => args,
    });
    expect([fits(listed.inputSchema, value), fits(listed.inputSchema, {})]).toEqual([true, false]);
    expect((await call("t", value)).structuredContent).toEqual(value);
  });

  test.each([
    [z.url(), "https://example.test/café"],
    [z.email(), "a_'b@example.test"],
    [z.string().regex(/^a$/i), "A"],
    [z.number().multipleOf(0.01), 19.99],
    [z.iso.datetime({ local: true }), "2027-01-01T09:00"],
    [z.unknown(), undefined],
    [z.string().or(z.undefined()), undefined],
    [z.record(z.enum(["a", "b"]), z.int().optional()), { a: 1 }],
    [z.array(z.string().optional()), ["a", undefined], ["a", null]],
    [z.tuple([z.int().optional(), z.int()]), [undefined, 1], [null, 1]],
    [z.string().transform(Number), "5", 5],
    [z.date(), new Date(0), "1970-01-01T00:00:00.000Z"],
    [z.string(), new Date(0), "1970-01-01T00:00:00.000Z"],
  ])("output %# is never refused by the client", async (field, value, sent = value) => {
    const { call } = await serve(era, {
      outputSchema: { field },
      handler: () => ({ field: value }),
    });
    expect((await call("t", {})).structuredContent).toEqual({ field: sent });
  });

  test.each([
    [[1, { at: new Date(0) }], '[1,{"at":"1970-01-01T00:00:00.000Z"}]'],
    [{ content: "A post", id: 1 }, '{"content":"A post","id":1}'],
    [{ content: [], totalPages: 0 }, '{"content":[],"totalPages":0}'],
    [{ text: "a\ud83d" }, '{"text":"a\ufffd"}'],
    [{ content: [{ type: "text", text: "a\ud83d" }] }, "a\ufffd"],
    ["a\ud83d", "a\ufffd"],
    [{}, "{}"],
    [0, "0"],
    [false, "false"],
    [null, "null"],
  ])("with no outputSchema, %j is a result", async (value, text) => {
    const result = await (await serve(era, { handler: () => value })).call("t", {});
    expect([result.content[0], result.isError]).toEqual([{ type: "text", text }, undefined]);
  });

  test("with an outputSchema, the SDK's results work", async () => {
    const content = [{ type: "text", text: "Words" }];
    const { call } = await serve(era, {
      inputSchema: { fail: z.boolean() },
      outputSchema: { total: z.number().optional() },
      handler: ({ fail }) =>
        fail ? { content, isError: true } : { content, structuredContent: { total: 1, hidden: 2 } },
    });
    const [good, bad] = [await call("t", { fail: false }), await call("t", { fail: true })];
    expect([good.content, good.structuredContent]).toEqual([content, { total: 1 }]);
    expect([bad.content, bad.isError, bad.structuredContent]).toEqual([content, true, undefined]);
  });

  test("an output may be a list, or have a field named content", async () => {
    const list = await serve(era, { outputSchema: z.array(z.int()), handler: () => [1] });
    expect((await list.call("t", {})).structuredContent).toEqual(
      era === "2025" ? { result: [1] } : [1],
    );
    const value = { content: [{ type: "text", text: "a" }] };
    const own = await serve(era, {
      outputSchema: { content: z.array(z.any()) },
      handler: () => value,
    });
    expect((await own.call("t", {})).structuredContent).toEqual(value);
  });
});

test.each([
  [z.string().optional(), "", ""],
  [z.string().default(", "), "", ""],
  [z.enum(["", "a"]).optional(), "", ""],
  [z.string().min(1).default("d"), "", "d"],
  [z.email().optional(), "", undefined],
  [z.coerce.number().optional(), "", undefined],
  [z.coerce.boolean(), "false", false],
  [z.coerce.number().default(50), null, 50],
  [z.coerce.number().default(50), "", 50],
  [z.coerce.date().optional(), null, undefined],
  [z.coerce.string().optional(), null, undefined],
  [z.number().catch(10), "5", 5],
  [z.object({ on: z.coerce.boolean() }), '{"on":"false"}', { on: false }],
  [z.boolean(), "false", false],
  [z.coerce.date(), "2027-01-01", "2027-01-01T00:00:00.000Z"],
  [z.union([z.string(), z.number()]), "007", "007"],
  [z.union([z.number(), z.string()]), "7", "7"],
  [z.union([z.number(), z.literal("auto")]), "7", 7],
  [z.number(), "1.50", 1.5],
  [z.number(), "1e21", 1e21],
  [z.any(), "true", "true"],
  [z.tuple([z.string(), z.int()]), ["1", "2"], ["1", 2]],
  [shape, { kind: "circle", size: "2" }, { kind: "circle", size: 2 }],
  [tree, { name: "", children: '[{"name":"1"}]' }, { name: "", children: [{ name: "1" }] }],
])("argument %# reaches the handler as it was meant", async (field, sent, received) => {
  expect(await call(mirror({ field }), { field: sent })).toEqual({ field: received });
});

test("a key that clients add is kept where the tool declares it", async () => {
  expect(await call(mirror({ action: z.string() }), { action: "go", sessionId: "s" })).toEqual({
    action: "go",
  });
});

test.each([
  [{ name: "files.read" }, /Claude's API.*Use _/],
  [{ name: "x".repeat(47) }, /VS Code.*Shorten/],
  [{ description: undefined }, /Write one/],
  [{ description: "é".repeat(1025) }, /Claude Code.*2 kB/],
  [{ inputSchema: { a: z.string().describe("x".repeat(4000)) } }, /Codex.*4 kB/],
  [{ inputSchema: { "a b": z.string() } }, /Claude Code.*"a b"/],
  [{ inputSchema: { tree } }, /tree is recursive.*Gemini/],
  [{ inputSchema: { a: z.array(z.literal([1, 2])) } }, /a\.items is an enum of numbers.*Gemini/],
  [{ inputSchema: { link: z.url() } }, /link has format "uri".*OpenAI/],
])("limit %# is a warning that names the tool, the client and the remedy", (fields, warning) => {
  const { name, listing } = defineTool({
    name: "t",
    description: "d",
    handler: () => "",
    ...fields,
  });
  expect(clientWarnings("s", [listing])[0]).toMatch(warning);
  expect(clientWarnings("s", [listing])[0]).toContain(`Tool "${name}"`);
});

test("development warns once, and production not at all", async () => {
  for (const [NODE_ENV, count] of [
    ["development", 1],
    ["production", 0],
  ]) {
    const app = await loadWith(
      (lib) => {
        const tools = [lib.defineTool({ name: "a.b", description: "d", handler: () => "" })];
        lib.defineServer({ name: "again", version: "1", description: "", tools });
        return { tools };
      },
      { NODE_ENV },
    );
    expect((await app.logs()).filter(({ message }) => message?.includes('"a.b"'))).toHaveLength(
      count,
    );
  }
});

test.each([
  [99_000, 0],
  [101_000, 1],
])("a result of %i bytes logs %i warnings", async (size, count) => {
  const { call, logs } = await serve("2026", { handler: () => "x".repeat(size) });
  await call("t", {});
  expect((await logs()).filter(({ level, tool }) => level === "warn" && tool === "t")).toHaveLength(
    count,
  );
});

test("each constant of a union keeps its description", () => {
  const mode = z.union([
    z.literal("keep").describe("Keeps the files"),
    z.literal("purge").describe("Deletes them"),
  ]);
  expect(mirror({ mode }).listing.inputSchema.properties.mode).toEqual({
    type: "string",
    enum: ["keep", "purge"],
    description: '"keep": Keeps the files\n"purge": Deletes them',
  });
});

test("a union at the top is published as one object, and is still checked", async () => {
  const tool = mirror(
    z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("circle"), radius: z.number() }),
      z.object({ kind: z.literal("text"), text: z.string(), bold: z.boolean().optional() }),
    ]),
  );
  expect(tool.listing.inputSchema).toEqual({
    type: "object",
    description: 'Give one of these:\n{ kind: "circle", radius }\n{ kind: "text", text, bold? }',
    properties: {
      kind: { type: "string", enum: ["circle", "text"] },
      radius: { type: "number" },
      text: { type: "string" },
      bold: { type: "boolean" },
    },
    required: ["kind"],
    additionalProperties: false,
  });
  await expect(call(tool, { kind: "circle" })).rejects.toThrow("radius: ");
  await expect(call(tool, { kind: "circle", radius: 1, text: "" })).rejects.toThrow('key "text"');
});

test.each([
  z.object({ a: z.int() }).and(z.object({ b: z.int() })),
  z.union([
    z.union([z.object({ a: z.int() }), z.object({ c: z.int() })]),
    z.object({ b: z.int() }),
  ]),
  {
    type: "object",
    properties: { a: {}, b: {} },
    oneOf: [{ required: ["a"] }, { required: ["b"] }],
  },
])("input %# has no union at its top", (schema) => {
  const { inputSchema } = mirror(schema).listing;
  expectPortable(inputSchema);
  expect(Object.keys(inputSchema.properties)).toEqual(expect.arrayContaining(["a", "b"]));
});

test("a union at the top of another server's tool is a warning", () => {
  const listing = { name: "t", description: "d", inputSchema: { type: "object", anyOf: [] } };
  expect(clientWarnings("s", [listing])).toEqual([expect.stringContaining("refuses every tool")]);
});

test("a client that holds an old list takes an output that has gained a field", () => {
  const outputSchema = { row: z.strictObject({ a: z.int() }) };
  const { listing } = defineTool({ name: "t", outputSchema, handler: () => "" });
  expect(fits(listing.outputSchema, { row: { a: 1, b: 2 }, more: 3 })).toBe(true);
});

test.each(PROTOCOL_VERSIONS)(
  "a %s client is told progress with no end as having no total",
  async (era) => {
    const { call } = await serve(era, {
      handler: (_args, { progress }) => progress(2, Infinity).then(() => "Done"),
    });
    const told = [];
    await call("t", {}, { onprogress: (step) => told.push(step) });
    expect(told).toEqual([{ progress: 2 }]);
  },
);
