import { setImmediate } from "node:timers/promises";
import { countValues } from "../json";
import { mend } from "../schema/mend";
import type { Checked, Issue, Schema } from "../schema/read";
import { findUnknownKey, withoutClientKeys } from "../schema/unknown-keys";
import { clip } from "../text";
import { Failure } from "./errors";

/** Libraries take microseconds to refuse each value, and nobody else is served meanwhile. */
export const MAX_VALUES = 50_000;
/** Above this, the library is asked to stop at the first fault. */
const MANY_VALUES = 5000;
/** Mending can bring more to light, as with a blank inside an object that was sent as text. */
const MAX_MENDS = 5;

/**
 * The arguments as the handler takes them, or an error from which a model can put them right. The
 * library is asked first, so what it accepts is never mended. The calls of a batch share the limits.
 */
export async function readArguments<T>(sent: unknown, schema: Schema, batchSize = 1): Promise<T> {
  let args: unknown = sent ?? {};
  let checked = await check(args, schema, batchSize);
  for (let mends = 0; checked.issues && mends < MAX_MENDS; mends++) {
    const mended = mend(
      withoutClientKeys(args, schema),
      checked.issues.slice(0, MANY_VALUES),
      schema,
    );
    if (mended === args) break;
    args = mended;
    await setImmediate();
    checked = await check(args, schema, batchSize);
  }
  const unknownKey = findUnknownKey(withoutClientKeys(args, schema), schema);
  const issues = unknownKey ? [unknownKey] : checked.issues;
  if (!issues) return checked.value as T;
  const { path = [], hint } = issues[0] ?? {};
  throw invalid(describeIssues(issues), { hint, path: clip(path.join(".")) || undefined });
}

async function check(args: unknown, schema: Schema, batchSize: number): Promise<Checked> {
  const most = Math.floor(MAX_VALUES / batchSize);
  const size = countValues(args, most);
  if (size > most) {
    throw invalid(`they hold over ${most} values`, { hint: "Send fewer at a time." });
  }
  try {
    return await schema.check(args, size * batchSize > MANY_VALUES);
  } catch (error) {
    // zod overflows the stack as it gathers very many faults.
    if (error instanceof RangeError && error.message.includes("call stack")) {
      throw invalid("too many are wrong to list", { hint: "Send a few, to see what is wrong." });
    }
    // From a preprocess such as `JSON.parse`.
    if (error instanceof SyntaxError && error.message.includes("JSON")) {
      throw invalid("one of them must be a text that holds valid JSON");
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
