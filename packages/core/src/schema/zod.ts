// Converts zod schemas to JSON Schema.
import { z } from "zod/v4";
import type { Io, JsonSchema } from "./json-schema.ts";

type ZodSchema = z.core.$ZodTypes;

export function zodToJson(schema: z.ZodType, io: Io): JsonSchema {
  return z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    // `toPortableSchema` decides which references to inline.
    reused: "ref",
    override({ zodSchema, jsonSchema }) {
      const json = jsonSchema as JsonSchema;
      // An app may have an older copy of zod, whose descriptions are not in our copy's registry.
      const { description } = zodSchema as { description?: string };
      if (description) json.description ??= description;
      checkType(zodSchema, json, io);
      dropPatternWithFlags(zodSchema, json);
      if (io === "input") describeInput(zodSchema, json);
      else describeOutput(zodSchema, json);
    },
  }) as JsonSchema;
}

function checkType({ _zod: { def } }: ZodSchema, json: JsonSchema, io: Io): void {
  const isCoerced = io === "input" && "coerce" in def && def.coerce;
  if (def.type === "date" && (io === "output" || isCoerced)) {
    Object.assign(json, { type: "string", format: "date-time", isDate: true });
  } else if (/^(date|bigint|map|set|symbol|function|nan)$/.test(def.type) && !isCoerced) {
    const remedy = def.type === "date" ? "z.iso.datetime() or z.coerce.date()" : "another type";
    throw new Error(`JSON has no ${def.type}. Use ${remedy}.`);
  }
}

/** Drops a pattern that has flags. JSON Schema has no flags, so /^a$/i would reject "A". */
function dropPatternWithFlags({ _zod: { def } }: ZodSchema, json: JsonSchema): void {
  const rules = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
  if (rules.some((rule) => /[ims]/.test((rule as { pattern?: RegExp }).pattern?.flags ?? ""))) {
    delete json.pattern;
    delete json.allOf;
  }
}

function describeInput({ _zod: { def } }: ZodSchema, json: JsonSchema): void {
  // This lets an unknown key be reported, where zod would silently drop it.
  if (def.type === "object") json.additionalProperties ??= false;
  // For a preprocess step, the JSON Schema describes the step's output rather than its input.
  if (def.type === "pipe" && def.in._zod.def.type === "transform") json.isPreprocessed = true;
}

/** JSON leaves `undefined` out of an object, and writes it as `null` in an array. */
function describeOutput({ _zod: { def } }: ZodSchema, json: JsonSchema): void {
  const orNull = (item: z.core.$ZodType | null | undefined, schema: JsonSchema): JsonSchema =>
    item?._zod.optout === "optional" ? { anyOf: [schema, { type: "null" }] } : schema;
  if (def.type === "record") delete json.required;
  if (def.type === "array") json.items &&= orNull(def.element, json.items);
  if (def.type === "tuple") {
    json.prefixItems &&= json.prefixItems.map((item, at) => orNull(def.items[at], item));
    json.items &&= orNull(def.rest, json.items);
  }
}
