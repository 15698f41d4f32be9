import { ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import { type Clock, place } from "./clock";
import { readWeekday } from "./names";
import { readTimeOfDay } from "./read-time-of-day";

interface Rule {
  pattern: "daily" | "weekly" | "monthly" | "yearly";
  dayOfWeek?: string;
  dayOfMonth?: number;
  month?: number;
  time?: string;
  count: number;
}

const USES = {
  daily: [],
  weekly: ["dayOfWeek"],
  monthly: ["dayOfMonth"],
  yearly: ["month", "dayOfMonth"],
};

/**
 * Returns the next occurrences strictly after `from`, which supplies any field that the rule omits.
 */
export function occurrencesAfter(
  from: Temporal.ZonedDateTime,
  rule: Rule,
  clock: Clock,
): Temporal.ZonedDateTime[] {
  const used: string[] = [...USES[rule.pattern], "time"];
  for (const field of ["dayOfWeek", "dayOfMonth", "month", "time"] as const) {
    if (used.includes(field) && rule[field] === undefined) {
      clock.notes.push(`No ${field} was given, so that of the starting point was used.`);
    } else if (!used.includes(field) && rule[field] !== undefined) {
      throw new ToolError(`A ${rule.pattern} pattern has no use for ${field}.`, {
        hint: `It takes ${used.join(", ")}.`,
      });
    }
  }

  const time = rule.time === undefined ? from.toPlainTime() : readTimeOfDay(rule.time);
  const weekday = rule.dayOfWeek === undefined ? from.dayOfWeek : readWeekday(rule.dayOfWeek);
  const { dayOfMonth: day = from.day, month = from.month } = rule;
  const today = from.toPlainDate();
  // Each date is counted from the start, so a short month does not pull the later ones back.
  const nth = {
    daily: (n: number) => today.add({ days: n }),
    weekly: (n: number) => today.add({ days: weekday - today.dayOfWeek + 7 * n }),
    monthly: (n: number) => today.add({ months: n }).with({ day }),
    yearly: (n: number) => today.add({ years: n }).with({ month, day }),
  }[rule.pattern];

  const found: Temporal.ZonedDateTime[] = [];
  for (let n = 0; found.length < rule.count; n++) {
    const date = nth(n);
    const notes: string[] = [];
    const at = place(date.toPlainDateTime(time), { zone: clock.zone, notes });
    if (Temporal.ZonedDateTime.compare(at, found.at(-1) ?? from) <= 0) continue;
    if (used.includes("dayOfMonth") && date.day !== day) {
      notes.push(`${date.toPlainYearMonth()} has no day ${day}, so its last day was used.`);
    }
    clock.notes.push(...notes);
    found.push(at);
  }
  return found;
}
