import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import type { Clock } from "./clock";
import { MONTHS, numberOf, WEEKDAYS } from "./names";

const NEARBY: Record<string, number> = { yesterday: -1, today: 0, tomorrow: 1 };

/**
 * Parses a date from text that `tidy` has normalized. Returns undefined unless all of it matches.
 */
export function readDate(text: string, clock: Clock): Temporal.PlainDate | undefined {
  const today = clock.now.toPlainDate();
  if (Object.hasOwn(NEARBY, text)) return today.add({ days: NEARBY[text] });

  const [, which, name] = /^(?:(next|last|this) )?([a-z]+)$/.exec(text) ?? [];
  const wanted = numberOf(WEEKDAYS, name);
  if (wanted) {
    const ahead = (wanted - today.dayOfWeek + 7) % 7;
    const date = today.add({
      days: which === "last" ? ahead - 7 : which === "next" ? ahead || 7 : ahead,
    });
    clock.notes.push(`Read ${quote(text)} as ${date}.`);
    return date;
  }

  const [, first, rest = ""] = /^([a-z]+)\.? (.+)$/.exec(text) ?? [];
  const weekday = numberOf(WEEKDAYS, first);
  const date = calendarDate(weekday ? rest : text, clock);
  if (date && weekday && date.dayOfWeek !== weekday) {
    throw new ToolError(
      `${date} is a ${WEEKDAYS[date.dayOfWeek - 1]}, not a ${WEEKDAYS[weekday - 1]}.`,
      {
        hint: "Correct the date, or leave the weekday out.",
      },
    );
  }
  return date;
}

function calendarDate(text: string, clock: Clock): Temporal.PlainDate | undefined {
  const yearFirst =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return toValidDate(text, yearFirst[1], yearFirst[2], yearFirst[3]);

  const [, a, b, yearLast] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(text) ?? [];
  if (yearLast) {
    const dayFirst = Number(a) > 12 || Number(a) === Number(b);
    const date = dayFirst ? toValidDate(text, yearLast, b, a) : toValidDate(text, yearLast, a, b);
    if (!dayFirst && Number(b) <= 12) {
      const other = toValidDate(text, yearLast, b, a);
      const describe = (d: Temporal.PlainDate): string => `${d} (${d.day} ${MONTHS[d.month - 1]})`;
      throw new ToolError(`${quote(text)} could be ${describe(date)} or ${describe(other)}.`, {
        hint: "Write the year first: YYYY-MM-DD.",
      });
    }
    clock.notes.push(`Read ${quote(text)} as ${date}.`);
    return date;
  }

  const words = text.replace(/(\d)(?:st|nd|rd|th)\b/, "$1").replace(/\b(?:the|of) /g, "");
  const { day, month, year } =
    (
      /^(?<day>\d\d?)\.?[ -](?<month>[a-z]+\.?)(?:[ -](?<year>\d{4}))?$/.exec(words) ??
      /^(?<month>[a-z]+\.?) (?<day>\d\d?)(?: (?<year>\d{4}))?$/.exec(words)
    )?.groups ?? {};
  const monthNumber = numberOf(MONTHS, month);
  if (!monthNumber) return undefined;
  if (!year) clock.notes.push(`${quote(text)} has no year, so ${clock.now.year} was used.`);
  return toValidDate(text, year ?? clock.now.year, monthNumber, day);
}

function toValidDate(text: string, ...parts: (string | number | undefined)[]): Temporal.PlainDate {
  const [year = 0, month = 0, day = 0] = parts.map(Number);
  try {
    return new Temporal.PlainDate(year, month, day);
  } catch {
    const name = MONTHS[month - 1];
    const hint = name
      ? `${name} ${year} has ${new Temporal.PlainDate(year, month, 1).daysInMonth} days.`
      : "Months run from 1 to 12. Write YYYY-MM-DD.";
    throw new ToolError(`${quote(text)} is not a date that exists.`, { hint });
  }
}
