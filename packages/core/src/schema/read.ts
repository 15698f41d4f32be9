import {
  fromJsonSchema,
  type StandardSchemaV1,
  type StandardSchemaWithJSON,
} from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import { isRecord } from "../json.ts";
import { branches, type Io, type JsonSchema, unescapePointerKey } from "./json-schema.ts";
import { toPortableSchema } from "./portable.ts";
import { zodToJson } from "./zod.ts";
import { assertNoZod3 } from "./zod-3.ts";

type Shape = Record<string, z.core.$ZodType>;
/** A shape from any copy of zod. An app may have its own version, whose types do not match ours. */
type AnyZodShape = Record<string, StandardSchemaV1 & { _zod: object }>;
type FieldsOf<S extends AnyZodShape, Side extends Io> = WithOptionalKeys<{
  [K in keyof S]: NonNullable<S[K]["~standard"]["types"]>[Side];
}>;
type WithOptionalKeys<T> = { [K in keyof T as undefined extends T[K] ? never : K]: T[K] } & {
  [K in keyof T as undefined extends T[K] ? K : never]?: T[K];
};
type PlainJsonSchema =
  { type: unknown } | { anyOf: unknown } | { oneOf: unknown } | { $ref: string };

/** A zod schema, a raw shape, another library's Standard Schema, or plain JSON Schema. */
export type SchemaSource =
  StandardSchemaV1 | AnyZodShape | (PlainJsonSchema & Record<string, unknown>);

export type InputOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferInput<S>
  : S extends Shape
    ? z.input<z.ZodObject<S>>
    : S extends AnyZodShape
      ? FieldsOf<S, "input">
      : Record<string, unknown>;

export type OutputOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<S>
  : S extends Shape
    ? z.output<z.ZodObject<S>>
    : S extends AnyZodShape
      ? FieldsOf<S, "output">
      : Record<string, unknown>;

export interface Issue {
  path: PropertyKey[];
  message: string;
  hint?: string;
}

export type Checked =
  { value: unknown; issues?: undefined } | { value?: undefined; issues: Issue[] };

export interface Schema {
  /** The most exact JSON Schema that the source can be converted to. */
  exact: JsonSchema;
  /** The portable JSON Schema that is sent to clients. */
  portable: JsonSchema;
  /** Expands these subschemas of `exact` into the alternatives that a value may match. */
  branchesOf(parts: JsonSchema[]): JsonSchema[];
  /** Validates with the schema's own library. Only zod supports `stopEarly`. */
  check(value: unknown, stopEarly?: boolean): Promise<Checked>;
}

const SCHEMA_HELP =
  "Use a zod 4 object, a shape such as { q: z.string() }, a Standard Schema that converts to JSON Schema, or plain JSON Schema.";

// Omit the rules that JSON Schema cannot express. The schema's library still validates all of them.
const LENIENT = { errorMode: "ignore", fallback: ({ base }: { base: object }): object => base };

export function readSchema(source: unknown, io: Io): Schema {
  assertNoZod3(source);
  const schema = toStandard(source);
  const exact = toJson(schema, io);
  const portable = toPortableSchema(exact, io);
  if (io === "input" && portable.type !== "object") {
    throw new Error(`Arguments must be an object, such as z.object({ … }). ${SCHEMA_HELP}`);
  }
  const known = new Map<JsonSchema, JsonSchema[]>();
  function expand(part: JsonSchema): JsonSchema[] {
    if (!known.has(part)) known.set(part, branches(part, exact));
    return known.get(part) ?? [];
  }
  // This runs for every nested argument, and there is nearly always one part.
  const branchesOf = (parts: JsonSchema[]): JsonSchema[] =>
    parts.length === 1 && parts[0] ? expand(parts[0]) : [...new Set(parts)].flatMap(expand);
  return { exact, portable, branchesOf, check: (...args) => check(schema, ...args) };
}

async function check(
  schema: StandardSchemaV1,
  value: unknown,
  abortEarly = false,
): Promise<Checked> {
  if ("_zod" in schema) {
    // zod's own `validate` would run a schema's async rules twice.
    const options = abortEarly ? ({ abortEarly } as object) : undefined;
    const { data, error } = await z.safeParseAsync(schema as z.ZodType, value, options);
    return error ? { issues: error.issues } : { value: data };
  }
  const { validate, vendor } = schema["~standard"];
  const result = await validate(value);
  if (!result.issues) return result;
  return { issues: result.issues.flatMap(vendor === "mcp" ? fromAjv : toIssue) };
}

function isStandard(value: unknown): value is StandardSchemaV1 {
  return Boolean((value as Partial<StandardSchemaV1> | null | undefined)?.["~standard"]);
}

function toStandard(source: unknown): StandardSchemaV1 {
  if (isStandard(source)) return source;
  if (!isRecord(source)) throw new Error(SCHEMA_HELP);
  const parts = Object.values(source);
  if (parts.every((part) => isStandard(part) && "_zod" in part)) return z.object(source as Shape);
  const isPlain = ["type", "anyOf", "oneOf", "$ref"].some((key) => source[key]);
  const nested = isPlain ? Object.values(source.properties ?? {}) : [];
  if (!isPlain || [...parts, ...nested].some(isStandard)) throw new Error(SCHEMA_HELP);
  return fromJsonSchema(source);
}

function toJson(schema: StandardSchemaV1, io: Io): JsonSchema {
  if ("_zod" in schema) return zodToJson(schema as z.ZodType, io);
  const { vendor, jsonSchema } = schema["~standard"] as StandardSchemaWithJSON["~standard"];
  if (jsonSchema) return jsonSchema[io]({ target: "draft-2020-12", libraryOptions: LENIENT });
  const remedy = "Wrap it in toStandardJsonSchema() from @valibot/to-json-schema.";
  throw new Error(
    `This ${vendor} schema cannot be converted to JSON Schema. ${vendor === "valibot" ? remedy : SCHEMA_HELP}`,
  );
}

function toIssue({ message, path = [] }: StandardSchemaV1.Issue): Issue[] {
  return [
    {
      message,
      path: Array.from(path, (step) => (isRecord(step) ? step.key : step) as PropertyKey),
    },
  ];
}

/**
 * Splits the message in which the SDK joins Ajv's errors: `data/a/0 must be string, data must …`.
 */
function fromAjv({ message }: StandardSchemaV1.Issue): Issue[] {
  return message.split(/, (?=data[/ ])/).map((part) => {
    const [, path = "", problem = part] = /^data([\s\S]*?) (must [\s\S]*)$/.exec(part) ?? [];
    return { message: problem, path: path.split("/").slice(1).map(unescapePointerKey) };
  });
}
