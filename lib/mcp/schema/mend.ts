// Mends what a library has refused, in the two ways that models are loose with arguments: a value
// sent as text, and a blank sent for "left out". It judges nothing: the library is asked again.
import { isRecord, parseOrKeep } from "../json";
import type { JsonSchema } from "./json-schema";
import { optionsFor, schemasAt } from "./options";
import type { Issue, Schema } from "./read";

/** The places that were refused, as a tree. */
interface Refused {
  isHere: boolean;
  below: Map<string, Refused>;
}

/** Libraries refuse a union as a whole, so the fault may be anywhere inside it. */
const INSIDE_A_UNION: Refused = { isHere: true, below: new Map() };

/** Gives a mended copy, or the very same value if nothing could be mended. */
export function mend(args: unknown, issues: Issue[], schema: Schema): unknown {
  function mendValue(value: unknown, schemas: JsonSchema[], refused: Refused): unknown {
    const branches = schema.branchesOf(schemas);
    const isGuess = refused === INSIDE_A_UNION;
    if (isGuess && branches.some(({ isPreprocessed }) => isPreprocessed)) return value;
    const options = optionsFor(value, branches);
    if (typeof value === "string" && refused.isHere && options.length === 0) {
      const spelt = fromText(value);
      return spelt !== undefined && optionsFor(spelt, branches).length > 0 ? spelt : value;
    }
    if (typeof value !== "object" || value === null || options.length === 0) return value;
    const isUnion = isGuess || (refused.isHere && branches.length > 1);
    const places = isUnion ? Object.keys(value) : [...refused.below.keys()];

    const copy: Record<string, unknown> = Object(Array.isArray(value) ? [...value] : { ...value });
    let isMended = false;
    for (const key of places.filter((place) => Object.hasOwn(value, place))) {
      const item = copy[key];
      const inner = schemasAt(value, key, options);
      const place = refused.below.get(key) ?? INSIDE_A_UNION;
      const isBlank = isRecord(value) && (item === "" || item === null) && isOptional(key, options);
      if (isBlank && isRefused(item, inner, place)) delete copy[key];
      else copy[key] = mendValue(item, inner, place);
      isMended ||= copy[key] !== item;
    }
    return isMended ? copy : value;
  }

  function isRefused(blank: unknown, schemas: JsonSchema[], place: Refused): boolean {
    if (place !== INSIDE_A_UNION) return place.isHere;
    const branches = schema.branchesOf(schemas);
    return !branches.some((one) => one.isPreprocessed) && optionsFor(blank, branches).length === 0;
  }
  return mendValue(args, [schema.exact], treeOf(issues));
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
