import { expect } from "vitest";
import { clientWarnings } from "@/packages/core/src/clients/limits";

export const expectNoWarning = (name, tools) => expect(clientWarnings(name, tools)).toEqual([]);

const REJECTED = [
  "$schema",
  "$ref",
  "$defs",
  "anyOf",
  "oneOf",
  "allOf",
  "not",
  "if",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "prefixItems",
];

/** Holds a schema to the part of JSON Schema that no client rejects. */
export function expectPortable(schema, path = "schema") {
  expect(
    Object.keys(schema).filter((key) => REJECTED.includes(key)),
    path,
  ).toEqual([]);
  expect(Array.isArray(schema.type), `${path} has a list of types`).toBe(false);
  if (schema.type === "array") expect(schema.items, `${path}.items`).toBeTypeOf("object");
  if (schema.format) expect(schema.pattern?.length ?? 0, `${path}.pattern`).toBeLessThan(100);
  const children = { ...schema.properties, "[]": schema.items, "*": schema.additionalProperties };
  for (const [name, child] of Object.entries(children)) {
    if (typeof child === "object") expectPortable(child, `${path}.${name}`);
  }
}
