// Models are loose with arguments in two ways: they send a value as text, and they send "" or null
// for a field that they mean to omit. This module converts both. Validation is left to the library.
import { isRecord, parseOrKeep } from "../json.ts";
import type { JsonSchema } from "./json-schema.ts";
import { matchBranches, schemasAt } from "./match-branches.ts";
import type { Issue, Schema } from "./read.ts";

/** A tree of the paths that failed validation. */
interface IssueTree {
  hasIssue: boolean;
  /** Left out in a leaf, because a long list can have an issue for every item. */
  children?: Map<string, IssueTree>;
}

/**
 * Stands in for an issue tree when every nested value must be checked by type. That includes the
 * values inside a union, because a validator reports only the path of the union itself.
 */
const BY_TYPE: IssueTree = { hasIssue: true };

/** `coerceByIssues` looks at this many issues first, and skips the rest if it can fix none. */
const FIRST_ISSUES = 5000;

/**
 * Converts the values that do not have their declared type. This runs before validation, because a
 * field with `coerce` or `catch` accepts almost anything, and would read "false" as true.
 */
export function coerceByType(args: unknown, schema: Schema): unknown {
  return coerce(args, BY_TYPE, schema);
}

/**
 * Converts the values that the validator rejected, such as "" for a string with a minimum length.
 */
export function coerceByIssues(args: unknown, issues: Issue[], schema: Schema): unknown {
  const coerced = coerce(args, toIssueTree(issues.slice(0, FIRST_ISSUES)), schema);
  // If none of the first issues can be fixed, the call fails whatever happens to the rest.
  if (coerced === args || issues.length <= FIRST_ISSUES) return coerced;
  return coerce(args, toIssueTree(issues), schema);
}

/** Returns a converted copy, or `args` itself if there was nothing to convert. */
function coerce(args: unknown, issueTree: IssueTree, schema: Schema): unknown {
  function coerceValue(value: unknown, schemas: JsonSchema[], issues: IssueTree): unknown {
    const branches = schema.branchesOf(schemas);
    const isByType = issues === BY_TYPE;
    if (isByType && branches.some(({ isPreprocessed }) => isPreprocessed)) return value;
    const matches = matchBranches(value, branches);
    if (typeof value === "string" && issues.hasIssue && matches.length === 0) {
      const parsed = fromText(value);
      return parsed !== undefined && matchBranches(parsed, branches).length > 0 ? parsed : value;
    }
    if (typeof value !== "object" || value === null || matches.length === 0) return value;
    if (isByType && Array.isArray(value) && matches.every(({ prefixItems }) => !prefixItems)) {
      return coerceItems(value, schemasAt(value, "0", matches));
    }
    const visitsAll = isByType || (issues.hasIssue && branches.length > 1);
    const keys = visitsAll ? Object.keys(value) : (issues.children?.keys() ?? []);

    let copy: Record<string, unknown> | undefined;
    for (const key of keys) {
      const item: unknown = Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
      if (!isConvertible(item)) continue;
      const inner = schemasAt(value, key, matches);
      const childIssues = issues.children?.get(key) ?? BY_TYPE;
      const isBlank = isRecord(value) && (item === "" || item === null) && isOptional(key, matches);
      const isOmitted = isBlank && isRejected(item, inner, childIssues);
      const converted = isOmitted ? undefined : coerceValue(item, inner, childIssues);
      if (converted === item) continue;
      copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
      if (isOmitted) delete copy[key];
      else copy[key] = converted;
    }
    return copy ?? value;
  }

  /** The items of a list share their schemas, and a list can be very long. */
  function coerceItems(items: unknown[], schemas: JsonSchema[]): unknown[] {
    const converted = items.map((item) =>
      isConvertible(item) ? coerceValue(item, schemas, BY_TYPE) : item,
    );
    return converted.some((item, index) => item !== items[index]) ? converted : items;
  }

  function isRejected(blank: unknown, schemas: JsonSchema[], childIssues: IssueTree): boolean {
    if (childIssues !== BY_TYPE) return childIssues.hasIssue;
    const branches = schema.branchesOf(schemas);
    return (
      !branches.some((branch) => branch.isPreprocessed) &&
      matchBranches(blank, branches).length === 0
    );
  }
  return coerceValue(args, [schema.exact], issueTree);
}

/** Only a string, a null or something that contains one can change. Skipping the rest saves time. */
function isConvertible(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "string";
  return value === null || Array.isArray(value) || Object.keys(value).length > 0;
}

function toIssueTree(issues: Issue[]): IssueTree {
  const root: IssueTree = { hasIssue: false };
  for (const { path } of issues) {
    let node = root;
    for (const step of path) {
      const key = String(step);
      node.children ??= new Map();
      const next = node.children.get(key) ?? { hasIssue: false };
      node.children.set(key, next);
      node = next;
    }
    node.hasIssue = true;
  }
  return root;
}

function isOptional(key: string, matches: JsonSchema[]): boolean {
  return matches.some(
    ({ properties = {}, required = [] }) =>
      Object.hasOwn(properties, key) && !required.includes(key),
  );
}

/** Parses text as a number, boolean, array or object, unless a number would lose precision. */
function fromText(text: string): unknown {
  const value = parseOrKeep(/^\s*(true|false)\s*$/i.test(text) ? text.toLowerCase() : text);
  if (value === null || typeof value === "string") return undefined;
  const stringsAndNumbers = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"|\d[\d.]*(?:e[+-]?\d+)?/gi) ?? [];
  return stringsAndNumbers.some(losesDigits) ? undefined : value;
}

/**
 * Whether parsing this token as a number would change its digits. That cannot happen to a number of
 * up to 15 characters with no exponent.
 */
function losesDigits(token: string): boolean {
  const digits = (number: string): string =>
    /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ""))?.[0] ?? "";
  return /^\d(.{15}|.*e)/i.test(token) && digits(token) !== digits(`${Number(token)}`);
}
