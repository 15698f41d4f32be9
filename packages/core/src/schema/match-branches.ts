// Matches a value to its JSON Schema by type and key only. All other rules are left to the
// validator.
import { isRecord } from "../json.ts";
import type { JsonSchema } from "./json-schema.ts";

const ANYTHING: JsonSchema = {};

/** Returns the branches of a schema that the value could be intended for. */
export function matchBranches(value: unknown, branches: JsonSchema[]): JsonSchema[] {
  const ofType = branches.filter((branch) => isOfType(value, branch));
  if (!isRecord(value) || ofType.length < 2) return ofType;
  // A discriminator such as `kind: "circle"` selects the branch. Otherwise the value's keys do.
  const tagged = prefer(ofType, (branch) => !contradicts(value, branch));
  return prefer(tagged, (branch) => Object.keys(value).every((key) => acceptsKey(branch, key)));
}

/** Returns the schemas that these branches define for one key or index of the value. */
export function schemasAt(value: object, key: string, branches: JsonSchema[]): JsonSchema[] {
  if (Array.isArray(value)) {
    return branches.map(
      ({ prefixItems, items }) => prefixItems?.[Number(key)] ?? items ?? ANYTHING,
    );
  }
  return branches
    .filter((branch) => acceptsKey(branch, key))
    .map(({ properties = {}, additionalProperties: others, patternProperties }) => {
      if (Object.hasOwn(properties, key)) return properties[key] ?? ANYTHING;
      return isRecord(others) && !patternProperties ? others : ANYTHING;
    });
}

export function acceptsKey(branch: JsonSchema, key: string): boolean {
  const isClosed = branch.additionalProperties === false && !branch.patternProperties;
  return !isClosed || Object.hasOwn(branch.properties ?? {}, key);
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
