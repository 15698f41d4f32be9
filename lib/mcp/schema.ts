import { z } from "zod";

/** The part of JSON Schema that every client accepts. */
export interface Schema {
  type?: string;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  enum?: unknown[];
  [keyword: string]: unknown;
}

type Source = z.core.JSONSchema.JSONSchema;
type Walk = { io: "input" | "output"; root: Source; path: string; refs: string[] };

/** Published schemas whose zod original also takes `null`, which cannot be said portably. */
export const takesNull = new WeakSet<Schema>();

/**
 * Converts a zod object to JSON Schema that no client drops. The result may allow more than zod
 * does, which is harmless because zod checks every call. Throws where an input has no such form.
 */
export function publishSchema(schema: z.ZodObject, io: Walk["io"]): Schema & { type: "object" } {
  const root = z.toJSONSchema(schema, { io });
  const published = portable(root, { io, root, path: `${io}Schema`, refs: [] });
  if (published.type !== "object") throw new Error(`${io}Schema must be a z.object({ … }).`);
  const odd = Object.keys(published.properties ?? {}).find((key) => !/^[\w.-]{1,64}$/.test(key));
  if (io === "input" && odd !== undefined) {
    throw new Error(`The argument "${odd}" needs a name of 1 to 64 letters, digits, _, . or -.`);
  }
  return { properties: {}, ...published, type: "object" };
}

function portable(source: Source | boolean, walk: Walk): Schema {
  if (typeof source === "boolean") return {};
  const { $schema, $defs, $ref, anyOf, oneOf, allOf, not, propertyNames, ...node } = source;

  if ($ref) {
    if (walk.refs.includes($ref) || $ref === "#") return unportable(node, walk, "is recursive");
    const target = walk.root.$defs?.[$ref.replace("#/$defs/", "")];
    return portable({ ...target, ...node }, { ...walk, refs: [...walk.refs, $ref] });
  }
  const types = Array.isArray(node.type) ? node.type.map((type): Source => ({ type })) : undefined;
  const options = anyOf ?? oneOf ?? types;
  if (options) return union(node, options, walk);
  if (not || (allOf && !node.type)) return unportable(node, walk, "is an intersection or never");

  const { const: only, prefixItems, exclusiveMinimum, exclusiveMaximum, ...rest } = node;
  const schema = rest as Schema;
  const child = (part: Source | boolean, name: string): Schema =>
    portable(part, { ...walk, path: `${walk.path}.${name}` });

  if (only !== undefined) schema.enum = [only];
  const step = node.type === "integer" ? 1 : 0;
  if (typeof exclusiveMinimum === "number") schema.minimum = inclusive(exclusiveMinimum, step);
  if (typeof exclusiveMaximum === "number") schema.maximum = inclusive(exclusiveMaximum, -step);
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  // zod spells out dates, emails and the like in patterns that some clients cannot compile.
  if (node.format && (node.pattern?.length ?? 0) > 40) delete schema.pattern;

  if (node.type === "array") {
    const items = [prefixItems ?? [], node.items || []].flat() as Source[];
    schema.items = child(items.length > 1 ? { anyOf: items } : (items[0] ?? {}), "items");
  }
  if (node.properties) {
    const entries = Object.entries(node.properties);
    schema.properties = Object.fromEntries(entries.map(([key, part]) => [key, child(part, key)]));
    schema.additionalProperties ??= false;
  }
  if (node.additionalProperties)
    schema.additionalProperties = child(node.additionalProperties, "*");
  return schema;
}

function inclusive(bound: number, step: number): number {
  if (step === 0) return bound;
  return (step > 0 ? Math.floor(bound) : Math.ceil(bound)) + step;
}

/** A union is portable when it is one type, or one type's constants, with or without `null`. */
function union({ type, ...node }: Source, options: Source[], walk: Walk): Schema {
  const parts = options.filter((part) => part.type !== "null").map((part) => portable(part, walk));
  const nullable = parts.length < options.length;
  const [first = {}] = parts;
  const same = parts.every((part) => JSON.stringify(part) === JSON.stringify(first));
  const constants = parts.every((part) => part.enum && part.type === first.type);
  // Clients check results against the schema, so an output must not hide its null.
  if (!(same || constants) || (nullable && walk.io === "output")) {
    return unportable(node, walk, "is a union of different types");
  }
  const merged = same ? first : { ...first, enum: parts.flatMap((part) => part.enum) };
  const schema: Schema = { ...merged, ...portable(node, walk) };
  if (schema.default === null) delete schema.default;
  if (nullable) takesNull.add(schema);
  return schema;
}

/** An output can be published as "anything". An input cannot: a model would have to guess. */
function unportable({ description }: Source, { io, path }: Walk, why: string): Schema {
  if (io === "output") return description ? { description } : {};
  throw new Error(`${path} ${why}, which some clients reject. Use one type, or separate fields.`);
}
