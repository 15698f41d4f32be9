import { quote, ToolError } from "@next-mcp-starter/core";

export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
export const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );

/** The place, from 1, of a name given whole or by three letters or more. 0 when there is none. */
export function numberOf(names: string[], text = ""): number {
  const start = text.toLowerCase().replace(/\.$/, "");
  return start.length < 3 ? 0 : names.findIndex((name) => name.toLowerCase().startsWith(start)) + 1;
}

/** Monday is 1. Sunday is 7 in ISO 8601 and 0 in cron, and both are taken. */
export function readWeekday(typed: string): number {
  const text = typed.trim();
  const day = /^[0-7]$/.test(text) ? Number(text) || 7 : numberOf(WEEKDAYS, text);
  if (day) return day;
  throw new ToolError(`${quote(text)} is not a day of the week.`, {
    hint: "Use a name such as Monday.",
  });
}
