// Compares how arguments are read with release 1.1.0, whose source comes from git history.

import { defineTool } from "@next-mcp-starter/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { folderOf, ROOT } from "@/tests/support/production";
import { sh } from "./support";

const folder = folderOf("release-1.1.0");
await sh(`mkdir -p "${folder}" && git archive e014795 lib | tar -x -C "${folder}"`, ROOT);
const released = await import(`${folder}/lib/mcp/index.ts`);

const read = ({ defineTool }, inputSchema, args) =>
  defineTool({ name: "t", inputSchema, handler: () => "" }).readArguments(structuredClone(args));

const loose = fc.constantFrom(
  ...[null, "", " ", "a", "false", "True", "0", "5", "1.5", "null", "[1]", "2027-01-01"],
  ...[0, 5, 1.5, true, false],
);
const LEAVES = [
  [z.coerce.boolean(), true],
  [z.coerce.number(), 50],
  [z.coerce.number().int().min(1), 50],
  [z.coerce.string(), "fallback"],
  [z.coerce.string().min(2), "fallback"],
  [z.coerce.date(), new Date(1e12)],
  [z.boolean(), true],
  [z.number(), 10],
  [z.string(), "fallback"],
  [z.string().min(1), "fallback"],
  [z.enum(["a", "5"]), "a"],
];
const WRAPPERS = {
  catch: (schema, fallback) => schema.catch(fallback),
  default: (schema, fallback) => schema.default(fallback),
  optional: (schema) => schema.optional(),
  nullable: (schema) => schema.nullable(),
};
const orAsText = (values) => fc.oneof(values, values, values.map(JSON.stringify), loose);

/** Each case is a schema, a fallback for `catch` and `default`, and values that may be sent. */
const { object: schemas } = fc.letrec((tie) => ({
  leaf: fc
    .constantFrom(...LEAVES)
    .map(([schema, fallback]) => ({ schema, fallback, values: loose })),
  field: fc
    .tuple(
      fc.oneof(
        { maxDepth: 3 },
        tie("leaf"),
        tie("leaf"),
        tie("union"),
        tie("array"),
        tie("nested"),
      ),
      fc.uniqueArray(fc.constantFrom(...Object.keys(WRAPPERS)), { maxLength: 3 }),
    )
    .map(([inner, names]) => ({
      ...inner,
      schema: names.reduce((schema, name) => WRAPPERS[name](schema, inner.fallback), inner.schema),
    })),
  union: fc
    .tuple(tie("leaf"), tie("leaf"))
    .map(([a, b]) => ({ ...a, schema: z.union([a.schema, b.schema]) })),
  array: tie("field").map(({ schema, values }) => ({
    schema: z.array(schema),
    fallback: [],
    values: orAsText(fc.array(values, { maxLength: 2 })),
  })),
  nested: tie("object").map((object) => ({ ...object, values: orAsText(object.values) })),
  object: fc.tuple(tie("field"), tie("field")).map(([a, b]) => ({
    schema: z.object({ a: a.schema, b: b.schema }),
    fallback: {},
    values: fc.record({ a: a.values, b: b.values }, { requiredKeys: ["a"] }),
  })),
}));

test("a call that 1.1.0 accepted gives the handler the same value", async () => {
  const cases = schemas.chain(({ schema, values }) =>
    fc.tuple(fc.constant(schema), fc.array(values, { minLength: 10, maxLength: 10 })),
  );
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(cases, async ([schema, calls]) => {
      for (const args of JSON.parse(JSON.stringify(calls))) {
        const before = await read(released, schema, args).catch(() => undefined);
        if (!before) continue;
        compared++;
        const context = JSON.stringify([
          args,
          z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }),
        ]);
        expect(await read({ defineTool }, schema, args).catch(String), context).toEqual(before);
      }
    }),
    { seed: 32, numRuns: 3000, endOnFailure: true },
  );
  expect(compared).toBeGreaterThan(5000);
});

// The wrong results of 1.1.0 that were corrected. It converted a value before `z.preprocess` saw it.
test.each([
  [z.preprocess((value) => value === "true", z.boolean()), "true", false, true],
  [z.preprocess((value) => value ?? 7, z.number()).optional(), null, undefined, 7],
])("corrected result %#: z.preprocess sees what was sent", async (a, sent, wrong, right) => {
  expect((await read(released, { a }, { a: sent })).a).toBe(wrong);
  expect((await read({ defineTool }, { a }, { a: sent })).a).toBe(right);
});
