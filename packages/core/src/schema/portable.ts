import { type Io, type JsonSchema, mapChildren, omit, resolve } from "./json-schema.ts";
import { distinct, flatten, simplifyUnion } from "./unions.ts";

/** Clients check results, and their validators read these more strictly than libraries do. */
const UNSAFE_IN_OUTPUT = "pattern format minLength maxLength multipleOf not if then else".split(
  " ",
);

/**
 * Says a schema in the keywords that every client accepts, as far as they can say it. The result
 * may allow more than the original, which is harmless because the original checks every call.
 */
export function toPortableSchema(root: JsonSchema, io: Io): JsonSchema {
  // Definitions that hold each other twice would double at each level if they were written out.
  const schema = rewrite(root, io, 10 * JSON.stringify(root).length + 20_000);
  return io === "input" ? flatten(schema) : schema;
}

/** Writes each definition out in place, unless it holds itself or they need over `room` bytes. */
function rewrite(root: JsonSchema, io: Io, room: number): JsonSchema {
  const kept = new Map<string, string>();
  let used = 0;

  function walk(source: JsonSchema, refs: string[]): JsonSchema {
    const { $ref = "" } = source;
    const node = omit(source, "$ref", "$schema", "$id", "$defs", "definitions", "propertyNames");
    const target = resolve($ref, root);
    // A reference that leads nowhere is left out, as a client would stop at it.
    if (!target) {
      const children = mapChildren(node, (child) => walk(child, refs));
      return simplify(children, io);
    }
    if ($ref === "#") return { ...node, $ref };
    if (!refs.includes($ref) && !kept.has($ref) && used < room) {
      used += JSON.stringify(target).length;
      const inlined = walk({ ...target, ...node }, [...refs, $ref]);
      if (!kept.has($ref)) return inlined;
    }
    if (!kept.has($ref)) kept.set($ref, `node${kept.size + 1}`);
    return { ...node, $ref: `#/$defs/${kept.get($ref)}` };
  }

  const top = resolve(root.$ref ?? "", root);
  const schema = walk(top ? { ...root, $ref: undefined, ...top } : root, []);
  const $defs: Record<string, JsonSchema> = {};
  for (const [ref, name] of kept) $defs[name] = walk(resolve(ref, root) ?? {}, [ref]);
  if (room > 0 && used >= room) return rewrite(root, io, 0);
  const parts = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  const isObject = schema.type === "object" || parts?.every((part) => part.type === "object");
  return {
    ...(isObject && { type: "object", properties: {} }),
    ...schema,
    ...(kept.size > 0 && { $defs }),
  };
}

function simplify(source: JsonSchema, io: Io): JsonSchema {
  const {
    const: only,
    exclusiveMinimum,
    exclusiveMaximum,
    isDate,
    isPreprocessed,
    ...schema
  } = source;
  if (only !== undefined) schema.enum = [only];
  const step = schema.type === "integer" ? 1 : 0;
  if (typeof exclusiveMinimum === "number") schema.minimum = inclusive(exclusiveMinimum, step);
  if (typeof exclusiveMaximum === "number") schema.maximum = inclusive(exclusiveMaximum, -step);
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  // zod spells out dates, emails and the like in patterns that some clients cannot compile.
  if (schema.format && String(schema.pattern).length > 40) delete schema.pattern;
  if (schema.pattern && !compiles(String(schema.pattern))) delete schema.pattern;
  if (io === "output" && !isDate) for (const keyword of UNSAFE_IN_OUTPUT) delete schema[keyword];
  // A client that holds this list must not fail once the tool has gained a field.
  if (io === "output" && schema.additionalProperties === false) delete schema.additionalProperties;
  if (schema.type === "array") simplifyItems(schema);
  if (schema.properties) simplifyProperties(schema, io);
  // Each side of an intersection would refuse the other's keys.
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

/** Every array gets `items`, which VS Code needs, and which older validators apply to a whole tuple. */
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
    // A field that may be anything may be undefined, and is then missing from the JSON.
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

/** A model can leave an optional argument out, so it need not be told of `null`. */
function withoutNull(field: JsonSchema): JsonSchema {
  const { anyOf, type, ...rest } = field;
  const options = anyOf ?? (Array.isArray(type) ? type.map((one) => ({ type: one })) : []);
  const others = options.filter((option) => option.type !== "null");
  if (others.length !== 1) return field;
  if (rest.default === null) delete rest.default;
  return { ...(anyOf && type && { type }), ...others[0], ...rest };
}
