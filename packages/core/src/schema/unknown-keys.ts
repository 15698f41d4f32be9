// zod silently drops a misspelled key, so the tool would run with arguments that were not intended.
import { isRecord } from "../json.ts";
import { quote } from "../text.ts";
import type { JsonSchema } from "./json-schema.ts";
import { acceptsKey, matchBranches, schemasAt } from "./match-branches.ts";
import type { Issue, Schema } from "./read.ts";

/** Keys that some clients add to the arguments themselves, so the model cannot leave them out. */
const CLIENT_KEYS = ["toolCallId", "sessionId", "action", "chatInput", "_meta"];
/** Some clients send this key to a tool that takes no arguments. */
const DUMMY_KEY = "random_string";

/** Removes the keys that clients add, unless the schema accepts them. */
export function withoutClientKeys(args: unknown, schema: Schema): unknown {
  if (!isRecord(args)) return args;
  const present = [...CLIENT_KEYS, DUMMY_KEY].filter((key) => Object.hasOwn(args, key));
  const matches = present.length > 0 ? matchBranches(args, schema.branchesOf([schema.exact])) : [];
  const takesNothing = matches.every(({ properties = {} }) => Object.keys(properties).length === 0);
  const added = present
    .filter((key) => key !== DUMMY_KEY || takesNothing)
    .filter((key) => !matches.some((branch) => acceptsKey(branch, key)));
  if (added.length === 0) return args;
  return Object.fromEntries(Object.entries(args).filter(([key]) => !added.includes(key)));
}

/**
 * Finds the first key that the schema does not accept. The search stops at a preprocess step, which
 * may rename any key.
 */
export function findUnknownKey(args: unknown, schema: Schema): Issue | undefined {
  function search(value: object, schemas: JsonSchema[], path: string[]): Issue | undefined {
    const branches = schema.branchesOf(schemas);
    const matches = matchBranches(value, branches);
    const [first] = matches;
    const acceptsAnyKey = branches.some(({ type, isPreprocessed }) => !type || isPreprocessed);
    if (!first || acceptsAnyKey) return undefined;
    const unknown = isRecord(value)
      ? Object.keys(value).find((key) => !acceptsKey(first, key))
      : undefined;
    if (unknown !== undefined) return describe([...path, unknown], matches);
    // Object.entries is slow on a long list.
    for (const [index, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (typeof item !== "object" || item === null) continue;
      const key = String(index);
      const found = search(item, schemasAt(value, key, matches), [...path, key]);
      if (found) return found;
    }
    return undefined;
  }
  return isRecord(args) ? search(args, [schema.exact], []) : undefined;
}

function describe(path: string[], matches: JsonSchema[]): Issue {
  const lists = matches.map(({ properties = {} }) => Object.keys(properties).join(", "));
  const keys = [...new Set(lists)].filter(Boolean).join("; or ");
  const hint = keys ? `The valid keys are: ${keys}.` : "No keys are expected here.";
  return { path, message: `unknown key ${quote(path.join("."))}`, hint };
}
