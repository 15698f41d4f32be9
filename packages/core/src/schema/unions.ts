// Rewrites unions with the keywords that every client accepts.
import { type JsonSchema, resolve } from "./json-schema.ts";

/** Collapses a union that has a single option, or only constants of a single type. */
export function simplifyUnion({ anyOf, oneOf, ...rest }: JsonSchema): JsonSchema {
  // `oneOf` becomes `anyOf`, because a value may match two branches once they are simplified.
  const options = distinct(anyOf ?? oneOf ?? []);
  const [first = {}] = options;
  if (options.length === 1 && !rest.properties) return { ...first, ...rest };
  if (!options.every((option) => option.enum && option.type === first.type)) {
    return { ...rest, anyOf: options };
  }
  const meanings = options.flatMap(({ enum: values = [], title, description = title }) =>
    description ? `${values.map((value) => JSON.stringify(value)).join(", ")}: ${description}` : [],
  );
  return {
    ...(first.type && { type: first.type }),
    enum: [...new Set(options.flatMap((option) => option.enum))],
    ...rest,
    ...describedAs([rest.description, ...meanings]),
  };
}

/**
 * Merges a top-level union into one object with every branch's keys, because Anthropic's API
 * rejects a union there.
 */
export function flatten(schema: JsonSchema, root: JsonSchema = schema, depth = 0): JsonSchema {
  const { anyOf = [], allOf = [], ...own } = schema;
  if (anyOf.length + allOf.length === 0 || depth > 20) return schema;
  const expand = (part: JsonSchema): JsonSchema =>
    flatten(resolve(part.$ref ?? "", root) ?? part, root, depth + 1);
  const [choices, intersected] = [anyOf.map(expand), allOf.map(expand)];
  const parts = [...intersected, ...choices];
  if (own.type !== "object" && !parts.every((part) => part.type === "object")) return schema;

  const names = new Set(parts.flatMap((part) => Object.keys(part.properties ?? {})));
  const merged = [...names].map((name) => {
    const fields = parts
      .map((part) => part.properties?.[name])
      .filter((field) => field !== undefined);
    return [name, simplifyUnion({ anyOf: fields })];
  });
  const inEveryChoice = (name: string): boolean =>
    choices.every((choice) => choice.required?.includes(name));
  const required = new Set([
    ...[own, ...intersected].flatMap((part) => part.required ?? []),
    ...(choices[0]?.required ?? []).filter(inEveryChoice),
  ]);
  const isClosed = parts.every((part) => part.additionalProperties === false);
  const forms = choices.length > 1 ? ["Give one of these:", ...choices.map(describeChoice)] : [];
  return {
    ...own,
    type: "object",
    properties: { ...Object.fromEntries(merged), ...own.properties },
    ...(required.size > 0 && { required: [...required] }),
    ...(isClosed && { additionalProperties: false }),
    ...describedAs([own.description, ...forms]),
  };
}

/** Describes a branch in the form `{ kind: "circle", size, color? }`. */
function describeChoice({ properties = {}, required = [], description }: JsonSchema): string {
  const keys = [...new Set([...Object.keys(properties), ...required])].map((name) => {
    const values = properties[name]?.enum;
    const tag = values?.length === 1 ? `: ${JSON.stringify(values[0])}` : "";
    return name + (required.includes(name) ? "" : "?") + tag;
  });
  return `{ ${keys.join(", ")} } ${description ?? ""}`.trim();
}

function describedAs(lines: (string | undefined)[]): JsonSchema {
  const description = lines.filter(Boolean).join("\n");
  return description ? { description } : {};
}

export function distinct(schemas: JsonSchema[]): JsonSchema[] {
  return [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
}
