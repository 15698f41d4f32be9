import { quote, ToolError } from "@next-mcp-starter/core";

export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
export const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );

/**
 * Returns the 1-based position of a name, given at least its first three letters, or 0 if unknown.
 */
export function numberOf(names: string[], text = ""): number {
  const start = text.toLowerCase().replace(/\.$/, "");
  return start.length < 3 ? 0 : names.findIndex((name) => name.toLowerCase().startsWith(start)) + 1;
}

/** Parses a weekday, where Monday is 1. Sunday may be 7, as in ISO 8601, or 0, as in cron. */
export function readWeekday(input: string): number {
  const text = input.trim();
  const day = /^[0-7]$/.test(text) ? Number(text) || 7 : numberOf(WEEKDAYS, text);
  if (day) return day;
  throw new ToolError(`${quote(text)} is not a day of the week.`, {
    hint: "Use a name such as Monday.",
  });
}
