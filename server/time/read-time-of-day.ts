import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";

/** Matches a time of day in text that `tidy` has normalized. A bare number does not match. */
export const TIME_OF_DAY = String.raw`noon|midnight|\d\d?(?::\d\d(?::\d\d(?:\.\d{1,9})?)?)? ?[ap]m|\d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?`;
const WHOLE = new RegExp(`^(?:${TIME_OF_DAY})$`);

/** Normalizes case, spaces and commas, which vary between keyboards, spreadsheets and locales. */
export function tidy(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–‐]/g, "-")
    .replace(/(:\d\d:\d\d),(\d)/, "$1.$2")
    .replace(/([ap])\.m\.?/, "$1m")
    .replace(/[\s,\u200b-\u200f]+/g, " ")
    .trim();
}

export function readTimeOfDay(input: string): Temporal.PlainTime {
  const text = tidy(input).replace("noon", "12:00").replace("midnight", "00:00");
  const [hour = 0, minute = 0, second = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  const meridiem = /[ap]m$/.exec(text)?.[0];
  const hourFits = meridiem ? hour >= 1 && hour <= 12 : hour < 24;
  if (!WHOLE.test(text) || !hourFits || minute > 59 || second > 59) {
    throw new ToolError(`${quote(input)} is not a time of day.`, {
      hint: "Use 00:00 to 23:59, or a form such as 3pm.",
    });
  }
  const millisecond = Number(/\.(\d{1,3})/.exec(text)?.[1]?.padEnd(3, "0") ?? 0);
  const hour24 = meridiem ? (hour % 12) + (meridiem === "pm" ? 12 : 0) : hour;
  return new Temporal.PlainTime(hour24, minute, second, millisecond);
}
