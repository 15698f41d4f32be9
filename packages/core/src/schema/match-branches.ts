// Matches a value to its JSON Schema by type and key only. All other rules are left to the
// validator.
import { isRecord } from "../json.ts";
import type { JsonSchema } from "./json-schema.ts";

const ANYTHING: JsonSchema = {};

/** Returns the branches of a schema that the value could be intended for. */
export function optionsFor(value: unknown, branches: JsonSchema[]): JsonSchema[] {
  const ofType = branches.filter((branch) => isOfType(value, branch));
  if (!isRecord(value) || ofType.length < 2) return ofType;
  // A discriminator such as `kind: "circle"` selects the branch. Otherwise the value's keys do.
  const tagged = prefer(ofType, (option) => !contradicts(value, option));
  return prefer(tagged, (option) => Object.keys(value).every((key) => takesKey(option, key)));
}

/** Returns the schemas that these options define for one key or index of the value. */
export function schemasAt(value: object, key: string, options: JsonSchema[]): JsonSchema[] {
  if (Array.isArray(value)) {
    return options.map(({ prefixItems, items }) => prefixItems?.[Number(key)] ?? items ?? ANYTHING);
  }
  return options
    .filter((option) => takesKey(option, key))
    .map(({ properties = {}, additionalProperties: others, patternProperties }) => {
      if (Object.hasOwn(properties, key)) return properties[key] ?? ANYTHING;
      return isRecord(others) && !patternProperties ? others : ANYTHING;
    });
}

export function takesKey(option: JsonSchema, key: string): boolean {
  const isClosed = option.additionalProperties === false && !option.patternProperties;
  return !isClosed || Object.hasOwn(option.properties ?? {}, key);
}

function isOfType(value: unknown, { type, enum: listed, nullable }: JsonSchema): boolean {
  if (value === null && nullable) return true;
  const found = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  const isType = !type || (type === "integer" ? "number" : type) === found;
  return isType && (listed?.includes(value) ?? true);
}

function contradicts(value: Record<string, unknown>, { properties = {} }: JsonSchema): boolean {
  return Object.entries(properties).some(([key, { const: constant, isPreprocessed }]) => {
    return constant !== undefined && !isPreprocessed && key in value && value[key] !== constant;
  });
}

function prefer<T>(all: T[], isBetter: (item: T) => boolean): T[] {
  const better = all.filter(isBetter);
  return better.length > 0 ? better : all;
}
