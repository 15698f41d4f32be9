import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { tempFolder } from "@/tests/support/processes";
import { defineTool } from "../index.ts";
import { compareLists, readLists, saveLists } from "./saved-lists.ts";

const listsOf = (...tools) => ({
  ...{ era: "2026", prompts: [], resources: [], resourceTemplates: [] },
  tools: tools.map((fields) =>
    JSON.parse(JSON.stringify(defineTool({ name: "t", handler: () => "", ...fields }).listing)),
  ),
});
const breaks = (before, after, aliases = {}) =>
  [...compareLists(listsOf(before), listsOf(after), aliases)].join("\n");
const input = (a) => ({ inputSchema: { a } });
const output = (a) => ({ outputSchema: { a } });
const tree = (leaf) => {
  const node = z.object({
    leaf,
    get more() {
      return z.array(node);
    },
  });
  return node;
};

test.each([
  [{}, { name: "renamed" }, "Tool t: it is gone"],
  [input(z.string()), {}, "arguments.a is gone"],
  [input(z.string().optional()), input(z.string()), "arguments.a is newly required"],
  [{}, input(z.string()), "arguments.a is newly required"],
  [input(z.string()), input(z.number()), "arguments.a no longer takes string"],
  [input(z.number()), input(z.int()), "no longer takes number"],
  [input(z.enum(["x", "y"])), input(z.enum(["x"])), 'no longer takes "y"'],
  [input(z.string()), input(z.enum(["x"])), "no longer takes string"],
  [input(z.string()), input(z.string().max(5)), "maxLength"],
  [input(z.enum(["s", "long"])), input(z.string().min(2)), 'no longer takes "s"'],
  [input(z.literal([1, 9])), input(z.int().max(5)), "no longer takes 9"],
  [input(z.int().min(0)), input(z.int().min(1)), "minimum"],
  [input(z.string()), input(z.email()), "format"],
  [input(z.union([z.string(), z.int()])), input(z.string()), "no longer takes integer"],
  [
    input(z.array(z.object({ b: z.any() }))),
    input(z.array(z.object({ b: z.int() }))),
    "arguments.a[].b no longer takes anything",
  ],
  [input(z.record(z.string(), z.number())), input(z.record(z.string(), z.int())), "arguments.a.*"],
  [input(tree(z.number())), input(tree(z.int())), "a.leaf no longer takes number"],
  [output(z.string().optional()), { outputSchema: { b: z.int() } }, "output.a is gone"],
  [output(z.string()), output(z.number()), "output.a may now be number"],
  [output(z.string()), output(z.string().nullable()), "may now be null"],
  [output(z.string()), output(z.string().optional()), "output.a may now be missing"],
  [output(z.enum(["x"])), output(z.enum(["x", "y"])), 'may now be "y"'],
  [output(z.string()), {}, "outputSchema is gone"],
  [{ annotations: { readOnlyHint: true } }, {}, "no longer read-only"],
])("change %# is a break", (before, after, problem) => {
  expect(breaks(before, after)).toContain(problem);
});

test.each([
  [input(tree(z.int())), input(tree(z.int()))],
  [{}, input(z.string().optional())],
  [input(z.string()), input(z.string().default("x").describe("New words."))],
  [input(z.int().max(5)), input(z.number())],
  [input(z.enum(["x"])), input(z.enum(["x", "y"]))],
  [input(z.enum(["x"])), input(z.string().min(1))],
  [input(z.string()), input(z.union([z.string(), z.int()]))],
  [output(z.string()), { outputSchema: { a: z.string(), b: z.int() } }],
  [output(z.number().optional()), output(z.int())],
  [{}, { ...output(z.string()), description: "New words.", annotations: { readOnlyHint: true } }],
])("change %# is none", (before, after) => {
  expect(breaks(before, after)).toBe("");
});

test("an alias stands for its old name, and is held to that one's schema", () => {
  expect(breaks({}, { name: "new" }, { t: "new" })).toBe("");
  expect(breaks({}, { name: "new", ...input(z.int()) }, { t: "new" })).toContain("newly required");
});

test("a prompt or a resource that is gone is a break, and so is a new field in a closed output", () => {
  const before = {
    ...listsOf(output(z.int())),
    prompts: [{ name: "p" }],
    resources: [{ uri: "a://b" }, { uri: "ui://t/1.html" }],
  };
  before.tools[0].outputSchema.additionalProperties = false;
  expect([
    ...compareLists(before, listsOf({ outputSchema: { a: z.int(), b: z.int() } }), {}),
  ]).toEqual([
    "Tool t: output.b is new, and the old list allows no other field",
    "Prompt p: it is gone",
    "Resource a://b: it is gone",
  ]);
});

test("the file is the same in whatever order the server lists, and opens as editors save it", () => {
  const file = join(tempFolder(), "lists.json");
  const saved = (...tools) => saveLists(file, listsOf(...tools)) ?? readFileSync(file, "utf8");
  const text = saved({ name: "b", description: "é" }, { name: "a" });
  expect(saved({ name: "a" }, { name: "b", description: "é" })).toBe(text);
  const lists = readLists(file);
  for (const encoding of ["utf8", "utf16le"]) {
    writeFileSync(file, `\uFEFF${text.replaceAll("\n", "\r\n")}`, encoding);
    expect(readLists(file)).toEqual(lists);
  }
  writeFileSync(file, "{}");
  expect(() => readLists(file)).toThrow("not written by --save");
});
