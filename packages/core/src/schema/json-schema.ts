import { isRecord } from "../json.ts";

export type Io = "input" | "output";

/**
 * The JSON Schema keywords that this package reads. Other keywords are passed through unchanged.
 */
export interface JsonSchema {
  type?: string | string[];
  description?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema;
  prefixItems?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  enum?: unknown[];
  $ref?: string;
  /** Internal markers for a zod `Date` and a `z.preprocess`. They are never sent to clients. */
  isDate?: boolean;
  isPreprocessed?: boolean;
  [keyword: string]: unknown;
}

const HOLDS_SCHEMAS =
  /^((prefix|additional|unevaluated)Items|items|(additional|unevaluated)Properties|(any|one|all)Of|not|if|then|else|contains|propertyNames)$/;
const HOLDS_NAMED_SCHEMAS = /^(properties|patternProperties|dependentSchemas|\$defs|definitions)$/;

/**
 * Returns a copy with `change` applied to each direct subschema. Defaults and examples are data, so
 * they are left alone.
 */
export function mapChildren(
  schema: JsonSchema,
  change: (child: JsonSchema, name: string) => JsonSchema,
): JsonSchema {
  const visit = (value: unknown, name: string): unknown => {
    if (Array.isArray(value)) return value.map((part) => visit(part, name));
    return isRecord(value) ? change(value, name) : value;
  };
  const entries = Object.entries(schema).map(([key, value]) => {
    if (HOLDS_SCHEMAS.test(key)) return [key, visit(value, key)];
    if (!HOLDS_NAMED_SCHEMAS.test(key) || !isRecord(value)) return [key, value];
    const named = Object.entries(value).map(([name, part]) => [name, visit(part, name)]);
    return [key, Object.fromEntries(named)];
  });
  return Object.fromEntries(entries);
}

export function omit(schema: JsonSchema, ...keywords: string[]): JsonSchema {
  return Object.fromEntries(Object.entries(schema).filter(([key]) => !keywords.includes(key)));
}

/** Resolves a local reference such as `#/$defs/Node`. */
export function resolve(ref: string, root: JsonSchema): JsonSchema | undefined {
  if (!/^#(\/|$)/.test(ref)) return undefined;
  let target: unknown = root;
  for (const step of ref.split("/").slice(1)) {
    const key = unescapePointerKey(decodeURIComponent(step));
    target = (target as Record<string, unknown> | undefined)?.[key];
  }
  return isRecord(target) ? target : undefined;
}

/**
 * Expands references and unions into the alternatives that a value may match, each with at most one
 * type.
 */
export function branches(schema: JsonSchema, root: JsonSchema, depth = 0): JsonSchema[] {
  if (!isRecord(schema) || depth > 20) return [{}];
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  const expand = (part: JsonSchema): JsonSchema[] => branches(part, root, depth + 1);
  if ($ref) return expand({ ...resolve($ref, root), ...own });
  const options = anyOf ?? oneOf;
  if (options) return options.flatMap(expand).flatMap((option) => expand(merge(own, option)));
  if (allOf) {
    const parts = allOf.map(expand);
    if (parts.some((part) => part.length > 1)) return [{}];
    return expand({ ...parts.flat().reduce(merge, own), additionalProperties: true });
  }
  if (Array.isArray(own.type)) return own.type.map((type) => ({ ...own, type }));
  return [own.const === undefined ? own : { ...own, enum: [own.const] }];
}

function merge(a: JsonSchema, b: JsonSchema): JsonSchema {
  if (!a.properties) return { ...a, ...b };
  const required = [...(a.required ?? []), ...(b.required ?? [])];
  return { ...a, ...b, properties: { ...a.properties, ...b.properties }, required };
}

/** Decodes one key of a JSON Pointer, which writes `/` as `~1` and `~` as `~0`. */
export function unescapePointerKey(key: string): string {
  return key.replaceAll("~1", "/").replaceAll("~0", "~");
}
