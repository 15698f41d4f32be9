import { parseOrKeep } from "../json";
import type { JsonSchema } from "./json-schema";

/** One branch of a schema, with its pattern compiled. */
export type Option = JsonSchema & { regex?: RegExp };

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
  const isWithin = (size: number, least: unknown, most: unknown): boolean =>
    !(size < Number(least) || size > Number(most));
  if (typeof value === "string") {
    return (
      isWithin(value.length, rules.minLength, rules.maxLength) && (rules.regex?.test(value) ?? true)
    );
  }
  if (typeof value !== "number") return true;
  if (value <= Number(rules.exclusiveMinimum) || value >= Number(rules.exclusiveMaximum))
    return false;
  return isWithin(value, rules.minimum, rules.maximum) && !(rules.type === "integer" && value % 1);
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
