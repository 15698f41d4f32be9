import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";

/** The forms of a time of day, in tidied text. A bare number is not one. */
export const TIME_OF_DAY = String.raw`noon|midnight|\d\d?(?::\d\d(?::\d\d(?:\.\d{1,9})?)?)? ?[ap]m|\d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?`;
const WHOLE = new RegExp(`^(?:${TIME_OF_DAY})$`);

/** Evens out what keyboards, spreadsheets and `toLocaleString` vary: case, spaces and commas. */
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

export function readTimeOfDay(typed: string): Temporal.PlainTime {
  const text = tidy(typed).replace("noon", "12:00").replace("midnight", "00:00");
  const [hour = 0, minute = 0, second = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  const half = /[ap]m$/.exec(text)?.[0];
  const hourFits = half ? hour >= 1 && hour <= 12 : hour < 24;
  if (!WHOLE.test(text) || !hourFits || minute > 59 || second > 59) {
    throw new ToolError(`${quote(typed)} is not a time of day.`, {
      hint: "Use 00:00 to 23:59, or a form such as 3pm.",
    });
  }
  const millisecond = Number(/\.(\d{1,3})/.exec(text)?.[1]?.padEnd(3, "0") ?? 0);
  const hour24 = half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour;
  return new Temporal.PlainTime(hour24, minute, second, millisecond);
}
