import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { loadApp, rpc } from "@/tests/support/app";
import { call } from "@/tests/support/call";
import { defineTool } from "../index.ts";

const tool = (inputSchema) => defineTool({ name: "t", inputSchema, handler: (args) => args });

// Texts that look like other values, and keys that clients add, are the ones that invite a wrong coercion.
const text = fc.constantFrom("", "a", "1", "true", "null", "[1]", '{"id":1}');
const keys = fc.uniqueArray(fc.constantFrom("id", "name", "kind", "action", "sessionId"), {
  maxLength: 3,
});

/** A random schema, with a maker of values that it accepts. */
const { object: schemas } = fc.letrec((tie) => {
  const field = fc.tuple(tie("any"), fc.constantFrom("required", "optional", "default"));
  return {
    any: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        [z.string(), text],
        [z.int(), fc.nat(3)],
        [z.boolean(), fc.boolean()],
        [z.null(), fc.constant(null)],
        [z.preprocess((value) => value === "true", z.boolean()), fc.oneof(text, fc.boolean())],
        [z.preprocess((value) => Number(value) || 0, z.number()), fc.oneof(text, fc.nat(3))],
        [
          z.preprocess((sent) => ({ id: sent?.old }), z.object({ id: z.string() })),
          fc.record({ old: text }),
        ],
        [z.string().transform((value) => value.length), text],
        [z.coerce.number(), fc.nat(3)],
        [z.coerce.boolean(), fc.boolean()],
        [z.coerce.string(), text],
        [z.int().catch(0), fc.nat(3)],
      ),
      fc.oneof(text, fc.boolean()).map((only) => [z.literal(only), fc.constant(only)]),
      tie("any").map(([schema, values]) => [z.array(schema), fc.array(values, { maxLength: 2 })]),
      tie("any").map(([schema, values]) => [schema.nullable(), fc.option(values)]),
      tie("object"),
      fc.array(tie("any"), { minLength: 2, maxLength: 3 }).map(unionOf),
      fc.array(tie("object"), { minLength: 2, maxLength: 3 }).map(unionOf),
      tie("any").map(([leaf, leaves]) => {
        const node = z.lazy(() => z.union([leaf, z.strictObject({ all: z.array(node) })]));
        const branch = (values) => fc.record({ all: fc.array(values, { maxLength: 2 }) });
        return [node, fc.oneof(leaves, branch(leaves), branch(branch(leaves)))];
      }),
    ),
    object: fc
      .tuple(keys, fc.array(field, { minLength: 3, maxLength: 3 }))
      .map(([names, fields]) => {
        const [shape, values, requiredKeys] = [{}, {}, []];
        for (const [index, name] of names.entries()) {
          const [[schema, made], mode] = fields[index];
          const fallback = fc.sample(made, { seed: 1, numRuns: 1 })[0];
          shape[name] = {
            required: schema,
            optional: schema.optional(),
            default: schema.default(fallback),
          }[mode];
          values[name] = made;
          if (mode === "required") requiredKeys.push(name);
        }
        return [z.object(shape), fc.record(values, { requiredKeys })];
      }),
  };
});

function unionOf(options) {
  return [
    z.union(options.map(([schema]) => schema)),
    fc.oneof(...options.map(([, values]) => values)),
  ];
}

test("a valid value of the declared type reaches the handler as the schema alone would give it", async () => {
  const cases = fc
    .array(schemas, { minLength: 1, maxLength: 3 })
    .map(unionOf)
    .chain(([schema, values]) =>
      fc.tuple(fc.constant(schema), fc.array(values, { minLength: 5, maxLength: 5 })),
    );
  await fc.assert(
    fc.asyncProperty(cases, async ([schema, values]) => {
      const { readArguments } = tool(schema);
      for (const value of JSON.parse(JSON.stringify(values))) {
        expect(await readArguments(value)).toEqual(schema.parse(value));
      }
    }),
    { seed: 18, numRuns: 1000, endOnFailure: true },
  );
});

test.each([
  [
    z.union([
      z.object({ id: z.string(), force: z.literal(true).optional() }),
      z.object({ name: z.string() }),
    ]),
    { id: "1" },
    { id: "1" },
  ],
  [
    z.union([
      z.object({ kind: z.literal("a").default("a"), action: z.string() }),
      z.object({ name: z.string() }),
    ]),
    { action: "go" },
    { kind: "a", action: "go" },
  ],
])("union %# takes a value that leaves its constant out", async (schema, sent, received) => {
  expect(await call(tool(schema), sent)).toEqual(received);
});

test.each(["AND", "or"])(
  "nested unions on %s are read in steps that grow with their size",
  async (op) => {
    let looks = 0;
    const option = (name) => ({
      type: "object",
      properties: {
        op: { type: "string", const: name },
        get args() {
          looks++;
          return args;
        },
      },
    });
    const args = { type: "array", items: { $ref: "#" } };
    const json = { anyOf: [option("and"), option("or")] };
    const standard = {
      version: 1,
      vendor: "test",
      validate: (value) => ({ value }),
      jsonSchema: { input: () => json },
    };
    const { readArguments } = tool({ "~standard": standard });
    const nest = (depth) => ({ op, args: depth > 0 ? [nest(depth - 1)] : [] });
    async function steps(depth) {
      looks = 0;
      expect(await readArguments(nest(depth))).toEqual(nest(depth));
      return looks;
    }
    expect(await steps(14)).toBeLessThanOrEqual(2.5 * (await steps(7)));
  },
);

test.each([
  [
    { dryRun: z.preprocess((value) => value === "true", z.boolean()) },
    { dryRun: "true" },
    { dryRun: true },
  ],
  [{ q: z.preprocess(JSON.parse, z.object({ a: z.int() })) }, { q: '{"a":1}' }, { q: { a: 1 } }],
  [z.preprocess(({ old }) => ({ id: old }), z.object({ id: z.int() })), { old: 1 }, { id: 1 }],
  [
    { type: "object", properties: { a: { type: "string", nullable: true } } },
    { a: null },
    { a: null },
  ],
  // Beside a value that is coerced, one that was accepted still stays as it is.
  [
    { on: z.preprocess((value) => value === "true", z.boolean()), n: z.int() },
    { on: "true", n: "1" },
    { on: true, n: 1 },
  ],
  [z.strictObject({ n: z.int() }), { n: "1", sessionId: "s" }, { n: 1 }],
  [
    z.union([z.object({ a: z.int(), c: z.int().optional() }), z.object({ b: z.string() })]),
    { a: "1", c: null },
    { a: 1 },
  ],
])("input %# reaches the handler as its library gave it", async (schema, sent, received) => {
  const before = structuredClone(sent);
  expect([await call(tool(schema), sent), sent]).toEqual([received, before]);
});

test.each([
  [{ q: z.preprocess(JSON.parse, z.object({})) }, { q: {} }, "valid JSON"],
  [{ name: z.string().min(5) }, { name: "123" }, "name: Too small"],
  [
    z.union([z.object({ a: z.int() }), z.object({ b: z.int() })]),
    { a: 1, b: 2 },
    "keys are: a; or b.",
  ],
])("input %# is refused for its true cause", async (schema, sent, cause) => {
  await expect(call(tool(schema), sent)).rejects.toThrow(cause);
});

test.each([
  [z.number(), "x"],
  [z.object({ id: z.string() }), {}],
])("of 40,000 items of the wrong type %#, the library looks at few", async (item, wrong) => {
  const run = vi.spyOn(item._zod, "run");
  const list = Array(40_000).fill(wrong);
  await expect(call(tool({ list: z.array(item) }), { list })).rejects.toThrow("list.0");
  expect(run.mock.calls.length).toBeLessThan(10);
});

test.each([
  [z.int().refine(() => false), 200_000, "over 50000 values"],
  [z.int().refine(() => false), 49_000, "list.0"],
  [
    z
      .int()
      .min(1)
      .multipleOf(2)
      .refine(() => false),
    49_000,
    "too many errors to list",
  ],
])("a long list of faults %# is the caller's error", async (item, length, message) => {
  await expect(
    call(tool({ list: z.array(item) }), { list: Array(length).fill(-1) }),
  ).rejects.toMatchObject({
    code: "invalid_arguments",
    message: expect.stringContaining(message),
  });
});

test.each([
  [z.string().optional(), null],
  [z.string().min(1).optional(), ""],
  [z.enum(["a"]).optional(), ""],
])("in 1,700 rows, blank %# of an optional field is omitted", async (note, blank) => {
  const ids = Array.from({ length: 1700 }, (_, id) => ({ id }));
  const rows = ids.map((row) => ({ ...row, note: blank }));
  const made = tool({ rows: z.array(z.object({ id: z.int(), note })) });
  expect(await call(made, { rows })).toEqual({ rows: ids });
});

test("with plain JSON Schema, a blank optional field is omitted even if its name has / or ~", async () => {
  const properties = { "a/b~1": { type: "string", minLength: 1 } };
  const { readArguments } = tool({ type: "object", properties });
  expect(await readArguments({ "a/b~1": "" })).toEqual({});
});

test("a long list that only the library accepts arrives whole", async () => {
  const { list } = await call(tool({ list: z.array(z.coerce.string()) }), {
    list: Array(3000).fill(1),
  });
  expect(list).toEqual(Array(3000).fill("1"));
});

test("every blank optional field of a long list is omitted, in one pass", async () => {
  const isValid = vi.fn((link) => link !== "");
  const rows = z.array(z.object({ link: z.string().refine(isValid).optional() }));
  const sent = { rows: Array(12_000).fill({ link: "" }) };
  expect(await call(tool({ rows }), sent)).toEqual({ rows: Array(12_000).fill({}) });
  expect(isValid).toHaveBeenCalledTimes(12_000);
});

test("many unknown keys cost one look at the valid ones", async () => {
  let looks = 0;
  const properties = new Proxy(
    { a: { type: "string" } },
    {
      ownKeys(target) {
        looks++;
        return Reflect.ownKeys(target);
      },
    },
  );
  const { readArguments } = tool({ type: "object", properties, additionalProperties: false });
  looks = 0;
  const sent = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`k${n}`, 0]));
  await expect(readArguments(sent)).rejects.toThrow('unknown key "k0"');
  expect(looks).toBeLessThan(5);
});

test.each(["JSON Schema", "zod"])(
  "definitions of %s that double at each level stay references",
  async (kind) => {
    const $defs = { d0: { type: "string" } };
    let shared = z.string();
    for (let level = 1; level <= 12; level++) {
      const below = { $ref: `#/$defs/d${level - 1}` };
      $defs[`d${level}`] = { type: "object", properties: { a: below, b: below } };
      shared = z.object({ a: shared.optional(), b: shared.optional() });
    }
    const made = tool(kind === "zod" ? shared : { ...$defs.d12, $defs });
    expect(JSON.stringify(made.listing.inputSchema).length).toBeLessThan(4000);
    await expect(call(made, { a: { b: 1 } })).rejects.toThrow("a.b: ");
  },
);

test.each([
  [Number.NaN, "NaN"],
  [-Infinity, "-Infinity"],
  [new Date("never"), "an invalid Date"],
  [new Blob(["a"]), "a Blob"],
  [new Headers({ a: "b" }), "a Headers"],
  [[1].values(), "a Array Iterator"],
  [new Map(), "a Map"],
])("result %# is an error that names its place", async (value, what) => {
  const made = defineTool({ name: "t", handler: () => ({ rows: [{ value }] }) });
  await expect(call(made, {})).rejects.toThrow(
    `${what}, which JSON cannot carry, at result.rows.0.value`,
  );
});

test("a message of very many keys is refused before the SDK reads it, and a large argument is not", async () => {
  const app = await loadApp();
  const many = Object.fromEntries(Array.from({ length: 10_001 }, (_, n) => [`k${n}`, 0]));
  for (const params of [
    { arguments: many },
    { arguments: JSON.stringify(many) },
    { _meta: many },
  ]) {
    expect((await app.post(rpc("tools/call", { name: "echo", ...params }))).status).toBe(413);
  }
  expect(
    (await app.post(rpc("tools/call", { arguments: { rows: Array(200_000).fill({}) } }))).status,
  ).toBe(413);
  expect((await app.call("echo", { message: '\\"{[:'.repeat(200_000) })).isError).toBeUndefined();
  expect((await app.call("mirror", { count: 1, tags: Object.keys(many) })).isError).toBeUndefined();
});

test("the calls of a batch share the limit on values", async () => {
  const params = { name: "mirror", arguments: { count: 1, tags: Array(30_000).fill("") } };
  const batch = [1, 2].map((id) => rpc("tools/call", params, id));
  const answers = await (await (await loadApp()).post(batch)).json();
  expect(answers.map(({ result }) => result.content[0].text)).toEqual(
    Array(2).fill(expect.stringContaining("over 25000 values")),
  );
});
