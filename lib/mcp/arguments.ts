import type { z } from "zod";
import { isRecord, parseOrKeep } from "../json";
import { clip, quote } from "../text";
import { Failure } from "./errors";
import { type Schema, takesNull } from "./schema";

type Path = PropertyKey[];

/** Reads arguments as models send them, then checks them with zod. */
export async function readArguments<T extends z.ZodObject>(
  sent: unknown,
  schema: T,
  published: Schema,
): Promise<z.output<T>> {
  const { data, error } = await schema.safeParseAsync(mend(sent ?? {}, published, []));
  if (!error) return data;
  const problems = error.issues.slice(0, 5).map(({ path, message }) => {
    const problem = message.replace(/^Invalid input: /, "").replace(/undefined$/, "nothing");
    return path.length > 0 ? `${spell(path)}: ${problem}` : problem;
  });
  throw invalid(problems.join("; "), error.issues[0]?.path ?? []);
}

/** Converts text to the type that the schema wants, and only to that type. */
function mend(sent: unknown, schema: Schema, path: Path): unknown {
  const value = typeof sent === "string" ? fromText(sent, schema.type) : sent;
  const { items } = schema;
  if (Array.isArray(value) && items) {
    return value.map((item, index) => mend(item, items, [...path, index]));
  }
  return isRecord(value) && schema.type === "object" ? mendObject(value, schema, path) : value;
}

function fromText(text: string, type: string | undefined): unknown {
  if (type === undefined || type === "string") return text;
  const value = parseOrKeep(type === "boolean" ? text.toLowerCase() : text);
  const found = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  return found === (type === "integer" ? "number" : type) ? value : text;
}

function mendObject(value: Record<string, unknown>, schema: Schema, path: Path): unknown {
  const { properties = {}, required = [], additionalProperties: others } = schema;
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value)) {
    const known = Object.hasOwn(properties, key) ? properties[key] : undefined;
    // zod would drop a misspelt key in silence, and the tool would answer another question.
    if (!known && others === false) {
      const valid = Object.keys(properties).join(", ");
      const hint = valid ? `The valid keys are: ${valid}.` : "No keys are expected here.";
      throw invalid(`unknown key ${quote(spell([...path, key]))}`, [...path, key], hint);
    }
    const blank = known && (item === "" || (item === null && !takesNull.has(known)));
    if (blank && !required.includes(key)) continue;
    entries.push([key, mend(item, known ?? (isRecord(others) ? others : {}), [...path, key])]);
  }
  return Object.fromEntries(entries);
}

function spell(path: Path): string {
  return clip(path.join("."));
}

function invalid(problem: string, path: Path, hint?: string): Failure {
  const options = { hint, path: spell(path) || undefined };
  return new Failure("invalid_arguments", `Invalid arguments: ${problem}`, options);
}
