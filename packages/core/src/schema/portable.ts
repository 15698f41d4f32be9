import { type Io, type JsonSchema, mapChildren, omit, resolve } from "./json-schema.ts";
import { distinct, flatten, simplifyUnion } from "./unions.ts";

/** Clients validate results, and apply these keywords more strictly than schema libraries do. */
const UNSAFE_IN_OUTPUT = "pattern format minLength maxLength multipleOf not if then else".split(
  " ",
);

/**
 * Rewrites a JSON Schema with the keywords that every client accepts, as far as they can express
 * it. The result may allow more than the original, so keep validating calls against the original.
 * `io` says whether the schema describes a tool's input or its output.
 */
export function toPortableSchema(root: JsonSchema, io: Io): JsonSchema {
  // Limit inlining, because definitions that each use the next one twice would double at every
  // level.
  const schema = rewrite(root, io, 10 * JSON.stringify(root).length + 20_000);
  return io === "input" ? flatten(schema) : schema;
}

/** Inlines each definition, unless it is recursive or inlining needs more than `budget` bytes. */
function rewrite(root: JsonSchema, io: Io, budget: number): JsonSchema {
  const keptRefs = new Map<string, string>();
  let used = 0;

  function walk(source: JsonSchema, refs: string[]): JsonSchema {
    const { $ref = "" } = source;
    const node = omit(source, "$ref", "$schema", "$id", "$defs", "definitions", "propertyNames");
    const target = resolve($ref, root);
    // A reference that cannot be resolved is dropped, because a client would fail on it.
    if (!target) {
      const children = mapChildren(node, (child) => walk(child, refs));
      return simplify(children, io);
    }
    if ($ref === "#") return { ...node, $ref };
    if (!refs.includes($ref) && !keptRefs.has($ref) && used < budget) {
      used += JSON.stringify(target).length;
      const inlined = walk({ ...target, ...node }, [...refs, $ref]);
      if (!keptRefs.has($ref)) return inlined;
    }
    if (!keptRefs.has($ref)) keptRefs.set($ref, `node${keptRefs.size + 1}`);
    return { ...node, $ref: `#/$defs/${keptRefs.get($ref)}` };
  }

  const top = resolve(root.$ref ?? "", root);
  const schema = walk(top ? { ...root, $ref: undefined, ...top } : root, []);
  const $defs: Record<string, JsonSchema> = {};
  for (const [ref, name] of keptRefs) $defs[name] = walk(resolve(ref, root) ?? {}, [ref]);
  if (budget > 0 && used >= budget) return rewrite(root, io, 0);
  const parts = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  const isObject = schema.type === "object" || parts?.every((part) => part.type === "object");
  return {
    ...(isObject && { type: "object", properties: {} }),
    ...schema,
    ...(keptRefs.size > 0 && { $defs }),
  };
}

function simplify(source: JsonSchema, io: Io): JsonSchema {
  const {
    const: constant,
    exclusiveMinimum,
    exclusiveMaximum,
    isDate,
    isPreprocessed,
    ...schema
  } = source;
  if (constant !== undefined) schema.enum = [constant];
  const step = schema.type === "integer" ? 1 : 0;
  if (typeof exclusiveMinimum === "number") schema.minimum = inclusive(exclusiveMinimum, step);
  if (typeof exclusiveMaximum === "number") schema.maximum = inclusive(exclusiveMaximum, -step);
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  // zod describes formats such as dates and emails with patterns that some clients cannot compile.
  if (schema.format && String(schema.pattern).length > 40) delete schema.pattern;
  if (schema.pattern && !compiles(String(schema.pattern))) delete schema.pattern;
  if (io === "output" && !isDate) for (const keyword of UNSAFE_IN_OUTPUT) delete schema[keyword];
  // Allow additional properties, so a client with a cached schema still works when a field is
  // added.
  if (io === "output" && schema.additionalProperties === false) delete schema.additionalProperties;
  if (schema.type === "array") simplifyItems(schema);
  if (schema.properties) simplifyProperties(schema, io);
  // Otherwise each side of an intersection would reject the other side's keys.
  for (const part of schema.allOf ?? []) {
    if (part.additionalProperties === false) delete part.additionalProperties;
  }
  return schema.anyOf || schema.oneOf ? simplifyUnion(schema) : schema;
}

function compiles(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

function inclusive(bound: number, step: number): number {
  if (step === 0) return bound;
  return (step > 0 ? Math.floor(bound) : Math.ceil(bound)) + step;
}

/**
 * Gives every array `items`, which VS Code requires and older validators apply to a whole tuple.
 */
function simplifyItems(schema: JsonSchema): void {
  const { items, prefixItems, additionalItems } = schema;
  const [fixed, rest] = Array.isArray(items) ? [items, additionalItems] : [prefixItems, items];
  const isClosed = rest === false || Number(schema.maxItems) <= Number(fixed?.length);
  const kinds = distinct([...(fixed ?? []), ...(isClosed ? [] : [rest ?? {}])]);
  delete schema.additionalItems;
  delete schema.prefixItems;
  schema.items = kinds.length > 1 ? { anyOf: kinds } : (kinds[0] ?? {});
  if (kinds.length > 1) schema.prefixItems = fixed;
  if (rest === false) schema.maxItems = fixed?.length ?? 0;
}

function simplifyProperties(schema: JsonSchema, io: Io): void {
  const { properties = {}, required = [] } = schema;
  for (const [name, field] of Object.entries(properties)) {
    if (io === "input" && !required.includes(name)) properties[name] = withoutNull(field);
    // A field of any type may be undefined, and is then missing from the JSON.
    if (io === "output" && mayBeAnything(field)) {
      schema.required &&= schema.required.filter((other) => other !== name);
    }
  }
}

function mayBeAnything(field: JsonSchema): boolean {
  return (
    field.anyOf?.some(mayBeAnything) ?? Object.keys(field).every((key) => key === "description")
  );
}

/**
 * Removes `null` from an optional argument's type, because a model can omit the argument instead.
 */
function withoutNull(field: JsonSchema): JsonSchema {
  const { anyOf, type, ...rest } = field;
  const options = anyOf ?? (Array.isArray(type) ? type.map((member) => ({ type: member })) : []);
  const others = options.filter((option) => option.type !== "null");
  if (others.length !== 1) return field;
  if (rest.default === null) delete rest.default;
  return { ...(anyOf && type && { type }), ...others[0], ...rest };
}
