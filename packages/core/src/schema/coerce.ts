// Models are loose with arguments in two ways: they send a value as text, and they send "" or null
// for a field that they mean to omit. This module converts both. Validation is left to the library.
import { isRecord, parseOrKeep } from "../json.ts";
import type { JsonSchema } from "./json-schema.ts";
import { optionsFor, schemasAt } from "./options.ts";
import type { Issue, Schema } from "./read.ts";

/** The places that were refused, as a tree. */
interface Refused {
  isHere: boolean;
  below: Map<string, Refused>;
}

/** Has every value below it judged by type. Also used inside a union, which is refused as a whole. */
const BY_TYPE: Refused = { isHere: true, below: new Map() };

/**
 * Converts the values that do not have their declared type. This runs before validation, because a
 * field with `coerce` or `catch` accepts almost anything, and would read "false" as true.
 */
export function coerceByType(args: unknown, schema: Schema): unknown {
  return coerce(args, BY_TYPE, schema);
}

/** Converts the values that the library refused, such as "" for a string with a minimum length. */
export function coerceByIssues(args: unknown, issues: Issue[], schema: Schema): unknown {
  return coerce(args, treeOf(issues), schema);
}

/** Returns a converted copy, or `args` itself if there was nothing to convert. */
function coerce(args: unknown, places: Refused, schema: Schema): unknown {
  function coerceValue(value: unknown, schemas: JsonSchema[], refused: Refused): unknown {
    const branches = schema.branchesOf(schemas);
    const isByType = refused === BY_TYPE;
    if (isByType && branches.some(({ isPreprocessed }) => isPreprocessed)) return value;
    const options = optionsFor(value, branches);
    if (typeof value === "string" && refused.isHere && options.length === 0) {
      const spelt = fromText(value);
      return spelt !== undefined && optionsFor(spelt, branches).length > 0 ? spelt : value;
    }
    if (typeof value !== "object" || value === null || options.length === 0) return value;
    const visitsAll = isByType || (refused.isHere && branches.length > 1);
    const keys = visitsAll ? Object.keys(value) : [...refused.below.keys()];

    const copy: Record<string, unknown> = Object(Array.isArray(value) ? [...value] : { ...value });
    let isChanged = false;
    for (const key of keys.filter((place) => Object.hasOwn(value, place))) {
      const item = copy[key];
      const inner = schemasAt(value, key, options);
      const place = refused.below.get(key) ?? BY_TYPE;
      const isBlank = isRecord(value) && (item === "" || item === null) && isOptional(key, options);
      if (isBlank && isRefused(item, inner, place)) delete copy[key];
      else copy[key] = coerceValue(item, inner, place);
      isChanged ||= copy[key] !== item;
    }
    return isChanged ? copy : value;
  }

  function isRefused(blank: unknown, schemas: JsonSchema[], place: Refused): boolean {
    if (place !== BY_TYPE) return place.isHere;
    const branches = schema.branchesOf(schemas);
    return !branches.some((one) => one.isPreprocessed) && optionsFor(blank, branches).length === 0;
  }
  return coerceValue(args, [schema.exact], places);
}

function treeOf(issues: Issue[]): Refused {
  const root: Refused = { isHere: false, below: new Map() };
  for (const { path } of issues) {
    let node = root;
    for (const step of path.map(String)) {
      const next = node.below.get(step) ?? { isHere: false, below: new Map() };
      node.below.set(step, next);
      node = next;
    }
    node.isHere = true;
  }
  return root;
}

function isOptional(key: string, options: JsonSchema[]): boolean {
  return options.some(
    ({ properties = {}, required = [] }) =>
      Object.hasOwn(properties, key) && !required.includes(key),
  );
}

/** The number, boolean, array or object that a text spells, unless it would lose digits. */
function fromText(text: string): unknown {
  const value = parseOrKeep(/^\s*(true|false)\s*$/i.test(text) ? text.toLowerCase() : text);
  if (value === null || typeof value === "string") return undefined;
  const stringsAndNumbers = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"|\d[\d.]*(?:e[+-]?\d+)?/gi) ?? [];
  return stringsAndNumbers.some(losesDigits) ? undefined : value;
}

/** Every number of up to 15 digits survives, but for one with a huge exponent. */
function losesDigits(token: string): boolean {
  const digits = (number: string): string =>
    /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ""))?.[0] ?? "";
  return /^\d(.{15}|.*e)/i.test(token) && digits(token) !== digits(`${Number(token)}`);
}
