import {
  fromJsonSchema,
  type StandardSchemaV1,
  type StandardSchemaWithJSON,
} from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import { isRecord } from "../json";
import type { JsonSchema } from "./json-schema";
import { type Io, publish } from "./publish";

type Shape = Record<string, z.core.$ZodType>;
type PlainJsonSchema =
  { type: unknown } | { anyOf: unknown } | { oneOf: unknown } | { $ref: string };

/** A zod schema, a raw shape, another library's Standard Schema, or plain JSON Schema. */
export type SchemaSource = StandardSchemaV1 | Shape | (PlainJsonSchema & Record<string, unknown>);

export type InputOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferInput<S>
  : S extends Shape
    ? z.input<z.ZodObject<S>>
    : Record<string, unknown>;

export type OutputOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<S>
  : S extends Shape
    ? z.output<z.ZodObject<S>>
    : Record<string, unknown>;

export interface Issue {
  path: PropertyKey[];
  message: string;
  hint?: string;
}

export type Checked =
  { value: unknown; issues?: undefined } | { value?: undefined; issues: Issue[] };

export interface Schema {
  /** As exact as JSON Schema can be. */
  exact: JsonSchema;
  /** As clients are told it. */
  published: JsonSchema;
  check(value: unknown): Promise<Checked>;
}

const WANTED =
  "Give a zod 4 object, a shape such as { q: z.string() }, a Standard Schema that can give JSON Schema, or plain JSON Schema.";

// Where JSON Schema cannot say a rule, say less. The library still checks all of it.
const LENIENT = { errorMode: "ignore", fallback: ({ base }: { base: object }): object => base };

export function readSchema(source: unknown, io: Io): Schema {
  const schema = toStandard(source);
  const standard = schema["~standard"];
  const exact = toJson(schema, io);
  const published = publish(exact, io);
  if (io === "input" && published.type !== "object") {
    throw new Error(`Arguments must be an object, such as z.object({ … }). ${WANTED}`);
  }
  return {
    exact,
    published,
    async check(value) {
      // zod's own `validate` would run a schema's async rules twice.
      const { data, error } =
        "_zod" in schema ? await z.safeParseAsync(schema as z.ZodType, value) : {};
      const result =
        "_zod" in schema ? { value: data, issues: error?.issues } : await standard.validate(value);
      if (!result.issues) return result as Checked;
      return { issues: result.issues.flatMap(standard.vendor === "mcp" ? fromAjv : toIssue) };
    },
  };
}

function isStandard(value: unknown): value is StandardSchemaV1 {
  return Boolean((value as Partial<StandardSchemaV1> | null | undefined)?.["~standard"]);
}

function toStandard(source: unknown): StandardSchemaV1 {
  const parts = isStandard(source) ? [source] : Object.values(isRecord(source) ? source : [0]);
  const schemas = parts.filter(isStandard);
  if (schemas.some((part) => part["~standard"].vendor === "zod" && !("_zod" in part))) {
    throw new Error(`This schema is from zod 3. Import z from "zod/v4", which is version 4.`);
  }
  if (isStandard(source)) return source;
  if (parts.every((part) => isStandard(part) && "_zod" in part)) return z.object(source as Shape);
  const isPlain = isRecord(source) && ["type", "anyOf", "oneOf", "$ref"].some((key) => source[key]);
  const nested = isPlain ? Object.values(source.properties ?? {}) : [];
  if (!isPlain || [...parts, ...nested].some(isStandard)) throw new Error(WANTED);
  return fromJsonSchema(source);
}

function toJson(schema: StandardSchemaV1, io: Io): JsonSchema {
  if ("_zod" in schema) return zodToJson(schema as z.ZodType, io);
  const { vendor, jsonSchema } = schema["~standard"] as StandardSchemaWithJSON["~standard"];
  if (jsonSchema) return jsonSchema[io]({ target: "draft-2020-12", libraryOptions: LENIENT });
  const remedy = "Wrap it in toStandardJsonSchema() from @valibot/to-json-schema.";
  throw new Error(
    `This ${vendor} schema gives no JSON Schema. ${vendor === "valibot" ? remedy : WANTED}`,
  );
}

function zodToJson(schema: z.ZodType, io: Io): JsonSchema {
  return z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    // `publish` decides what to write out.
    reused: "ref",
    override({ zodSchema, jsonSchema }) {
      const { def } = zodSchema._zod;
      const coerced = io === "input" && "coerce" in def && def.coerce;
      if (def.type === "date" && (io === "output" || coerced)) {
        Object.assign(jsonSchema, { type: "string", format: "date-time", isDate: true });
      } else if (/^(date|bigint|map|set|symbol|function|nan)$/.test(def.type) && !coerced) {
        const remedy = def.type === "date" ? "z.iso.datetime() or z.coerce.date()" : "another type";
        throw new Error(`JSON has no ${def.type}. Use ${remedy}.`);
      }
      // zod would drop a misspelt key in silence, and the tool would answer another question.
      if (def.type === "object") jsonSchema.additionalProperties ??= false;
      // A JSON Schema pattern has no flags, so /^a$/i would refuse "A".
      const rules = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
      if (rules.some((rule) => /[ims]/.test((rule as { pattern?: RegExp }).pattern?.flags ?? ""))) {
        delete jsonSchema.pattern;
        delete jsonSchema.allOf;
      }
    },
  }) as JsonSchema;
}

function toIssue({ message, path = [] }: StandardSchemaV1.Issue): Issue[] {
  return [
    {
      message,
      path: Array.from(path, (step) => (isRecord(step) ? step.key : step) as PropertyKey),
    },
  ];
}

/** The SDK joins Ajv's errors into one text: `data/a/0 must be string, data must …`. */
function fromAjv({ message }: StandardSchemaV1.Issue): Issue[] {
  return message.split(/, (?=data[/ ])/).map((part) => {
    const [, path = "", problem = part] = /^data([\s\S]*?) (must [\s\S]*)$/.exec(part) ?? [];
    return { message: problem, path: path.split("/").slice(1) };
  });
}
