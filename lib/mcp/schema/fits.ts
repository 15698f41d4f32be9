import { parseOrKeep } from "../json";
import { type JsonSchema, toPattern } from "./json-schema";

/** One branch of a schema, with its pattern compiled, and the bounds of a length or a number. */
export type Option = JsonSchema & { regex?: RegExp; least: number; most: number };

export function toOption(branch: JsonSchema): Option {
  const least = Number(branch.minLength ?? branch.exclusiveMinimum ?? branch.minimum ?? -Infinity);
  const most = Number(branch.maxLength ?? branch.exclusiveMaximum ?? branch.maximum ?? Infinity);
  return { ...branch, regex: toPattern(branch), least, most };
}

/** Whether the option is of the value's type, and lists the value if it lists any. */
export function isOfType(value: unknown, { type, enum: listed }: JsonSchema): boolean {
  const found = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  const isType = !type || (type === "integer" ? "number" : type) === found;
  return isType && (listed?.includes(value) ?? true);
}

export function contradicts(object: object, { properties = {} }: JsonSchema): boolean {
  return Object.entries(properties).some(([key, { const: only }]) => {
    const sent = Reflect.get(object, key);
    return only !== undefined && sent !== undefined && sent !== only;
  });
}

/** Only to count faults: the library has the last word. */
export function keepsRules(value: unknown, rules: Option): boolean {
  const { least, most, regex } = rules;
  const size = typeof value === "string" ? value.length : value;
  if (typeof size !== "number") return true;
  if (size < least || size > most) return false;
  if (typeof value === "string") return regex?.test(value) ?? true;
  const isExcluded = size === rules.exclusiveMinimum || size === rules.exclusiveMaximum;
  return !isExcluded && (rules.type !== "integer" || Number.isInteger(size));
}

/** The number, boolean, array or object that a text spells, unless it would lose digits. */
export function fromText(text: string): unknown {
  const value = parseOrKeep(/^\s*(true|false)\s*$/i.test(text) ? text.toLowerCase() : text);
  if (value === null || typeof value === "string") return undefined;
  const digits = (number: string): string =>
    /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ""))?.[0] ?? "";
  const tokens = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"|\d[\d.]*(?:e[+-]?\d+)?/gi) ?? [];
  // Every number of up to 15 digits survives, but for one with a huge exponent.
  const isLost = (token: string): boolean =>
    /^\d(.{15}|.*e)/i.test(token) && digits(token) !== digits(`${Number(token)}`);
  return tokens.some(isLost) ? undefined : value;
}
