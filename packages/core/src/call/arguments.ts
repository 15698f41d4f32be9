import { setImmediate } from "node:timers/promises";
import { countValues } from "../json.ts";
import { coerceByIssues, coerceByType } from "../schema/coerce.ts";
import type { Checked, Issue, Schema } from "../schema/read.ts";
import { findUnknownKey, withoutClientKeys } from "../schema/unknown-keys.ts";
import { clip } from "../text.ts";
import { Failure } from "./errors.ts";

/** Validators take microseconds to reject each value, and block all other requests meanwhile. */
export const MAX_VALUES = 50_000;
/** Above this many values, the validator is asked to stop at the first issue. */
const MANY_VALUES = 5000;
/** One coercion can reveal another, such as a blank field in an object that was sent as text. */
const MAX_PASSES = 10;

/**
 * Coerces and validates the arguments for a handler, or throws an error that tells a model what to
 * correct. The calls in a batch share the size limits.
 */
export async function readArguments<T>(sent: unknown, schema: Schema, batchSize = 1): Promise<T> {
  let args: unknown = sent ?? {};
  let checked: Checked;
  for (let pass = 0; ; pass++) {
    const isLarge = checkSize(args, batchSize) * batchSize > MANY_VALUES;
    const isLast = pass === MAX_PASSES;
    let coerced = isLast ? args : coerceByType(args, schema);
    if (coerced === args) {
      checked = await check(args, schema, isLarge);
      if (!checked.issues || isLast) break;
      coerced = coerceByIssues(withoutClientKeys(args, schema), checked.issues, schema);
      if (coerced === args) break;
    }
    args = coerced;
    if (isLarge) await setImmediate();
  }
  const unknownKey = findUnknownKey(withoutClientKeys(args, schema), schema);
  const issues = unknownKey ? [unknownKey] : checked.issues;
  if (!issues) return checked.value as T;
  const { path = [], hint } = issues[0] ?? {};
  throw invalid(describeIssues(issues), { hint, path: clip(path.join(".")) || undefined });
}

/** Returns the number of values in the arguments, or throws if there are too many. */
function checkSize(args: unknown, batchSize: number): number {
  const limit = Math.floor(MAX_VALUES / batchSize);
  const size = countValues(args, limit);
  if (size <= limit) return size;
  throw invalid(`they hold over ${limit} values`, { hint: "Send fewer at a time." });
}

async function check(args: unknown, schema: Schema, stopEarly: boolean): Promise<Checked> {
  try {
    return await schema.check(args, stopEarly);
  } catch (error) {
    // zod overflows the stack when it collects a very large number of issues.
    if (error instanceof RangeError && error.message.includes("call stack")) {
      throw invalid("there are too many errors to list", {
        hint: "Send a few, to see what is wrong.",
      });
    }
    // This error comes from a preprocess step such as `JSON.parse`.
    if (error instanceof SyntaxError && error.message.includes("JSON")) {
      throw invalid("one of them must be a string of valid JSON");
    }
    throw error;
  }
}

function invalid(problem: string, options?: { hint?: string; path?: string }): Failure {
  return new Failure("invalid_arguments", `Invalid arguments: ${problem}`, options);
}

export function describeIssues(issues: Issue[]): string {
  const problems = issues.slice(0, 5).map(({ path, message, hint }) => {
    const problem = clip(message, 500)
      .replace(/^Invalid input: /, "")
      .replace(/undefined$/, "nothing");
    return path.length > 0 && !hint ? `${clip(path.join("."))}: ${problem}` : problem;
  });
  return problems.join("; ");
}
