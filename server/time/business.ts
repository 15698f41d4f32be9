import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import { type Clock, outOfRange, place } from "./clock";
import { readWeekday, WEEKDAYS } from "./names";
import { readTime } from "./read-time";
import { readTimeOfDay, tidy } from "./read-time-of-day";

const DAY = 86_400;

/** The opening and closing times, in wall-clock seconds from midnight. */
type Shift = [opens: number, closes: number];
type Point = { date: Temporal.PlainDate; second: number | undefined };

interface Rules {
  holidays?: string[];
  weekend?: string[];
  opens?: string;
  closes?: string;
  schedule?: Record<string, string | undefined>;
}

/**
 * Counts business days and hours, including both end dates. Whole weeks are multiplied, so the cost
 * does not grow with the span.
 */
export function countBusiness(
  start: string,
  end: string,
  rules: Rules,
  clock: Clock,
): { businessDays: number; businessHours: number } {
  const week = readWeek(rules);
  clock.notes.push(`Both the start and the end date count. ${describeWeekend(week)}`);
  const [a, b] = [readPoint(start, clock), readPoint(end, clock)];
  const backwards =
    (Temporal.PlainDate.compare(a.date, b.date) || (a.second ?? 0) - (b.second ?? DAY)) > 0;
  if (backwards) clock.notes.push("The end is before the start, so the counts are negative.");
  const [first, last] = backwards ? [b, a] : [a, b];
  const length = first.date.until(last.date).days + 1;

  const holidays = holidaysFrom(first.date, rules, clock);
  // Returns the working seconds in part of a day. Days are numbered from the first date.
  const workingSeconds = (day: number, from = 0, to = DAY): number =>
    (week[(first.date.dayOfWeek - 1 + day) % 7] ?? []).reduce(
      (sum, [opens, closes]) => sum + Math.max(0, Math.min(closes, to) - Math.max(opens, from)),
      0,
    );

  let days = 0;
  let seconds = 0;
  const tally = (day: number, times: number): void => {
    days += workingSeconds(day) > 0 ? times : 0;
    seconds += workingSeconds(day) * times;
  };
  for (let day = 0; day < 7; day++) tally(day, Math.ceil((length - day) / 7));
  for (const day of holidays) if (day >= 0 && day < length) tally(day, -1);
  if (!holidays.has(0)) seconds -= workingSeconds(0, 0, first.second ?? 0);
  if (!holidays.has(length - 1)) seconds -= workingSeconds(length - 1, last.second ?? DAY);

  const sign = backwards ? -1 : 1;
  return {
    businessDays: sign * days || 0,
    businessHours: (sign * Math.round(seconds / 0.36)) / 10_000 || 0,
  };
}

/** Adds business days, and keeps the time of day. The start date does not count. */
export function addBusinessDays(
  start: Temporal.ZonedDateTime,
  duration: Temporal.Duration,
  rules: Rules,
  clock: Clock,
): Temporal.ZonedDateTime {
  const week = readWeek(rules);
  if (week.flat().length === 0) throw new ToolError("The weekend leaves no working day.");
  if (!duration.with({ days: 0 }).blank) {
    throw new ToolError("That is not a duration in business days.", {
      hint: "Add the rest apart.",
    });
  }
  clock.notes.push(`The start's own day does not count. ${describeWeekend(week)}`);
  const holidays = holidaysFrom(start.toPlainDate(), rules, clock);
  const weekday = start.dayOfWeek - 1;
  let day = 0;
  for (let left = Math.abs(duration.days); left > 0; ) {
    day += duration.sign;
    if (Math.abs(day) > 3_650_000) throw outOfRange();
    if (week.at((weekday + day) % 7)?.length && !holidays.has(day)) left--;
  }
  return place(start.toPlainDateTime().add({ days: day }), clock);
}

function describeWeekend(week: Shift[][]): string {
  const off = WEEKDAYS.filter((_name, i) => week[i]?.length === 0);
  return `The weekend is ${off.join(" and ") || "no day"}.`;
}

/** Returns each holiday as a number of days from `first`. */
function holidaysFrom(
  first: Temporal.PlainDate,
  { holidays = [] }: Rules,
  clock: Clock,
): Set<number> {
  const dates = holidays.filter((text) => text.trim()).map((text) => readHoliday(text, clock));
  return new Set(dates.map((date) => first.until(date).days));
}

function readPoint(text: string, clock: Clock): Point {
  if (!text.trim()) throw new ToolError("The start and the end must not be blank.");
  const { at, hasTime } = readTime(text, clock);
  return { date: at.toPlainDate(), second: hasTime ? secondOf(at.toPlainTime()) : undefined };
}

/**
 * Reads the date as written, because 2025-01-01T00:00Z does not mean New Year's Eve in New York.
 */
function readHoliday(text: string, clock: Clock): Temporal.PlainDate {
  const { at, ownZone = clock.zone } = readTime(text, clock);
  return at.withTimeZone(ownZone).toPlainDate();
}

/**
 * Returns each day's shifts, from Monday. A day in `schedule` overrides the weekend and the hours.
 */
function readWeek({
  weekend = ["Saturday", "Sunday"],
  opens = "09:00",
  closes = "17:00",
  schedule = {},
}: Rules): Shift[][] {
  const off = weekend.map(readWeekday);
  const usual = readShift(opens, closes);
  return WEEKDAYS.map((name, i) => {
    const hours = schedule[name.toLowerCase()];
    if (hours === undefined) return off.includes(i + 1) ? [] : [usual];
    return /^(closed|off|none)$/.test(tidy(hours)) ? [] : readShifts(hours);
  });
}

function readShifts(text: string): Shift[] {
  const shifts = text.split(/[,;]/).map((range) => {
    const [opens, closes, extra] = tidy(range).split(/ ?- ?| to /);
    if (opens && closes && extra === undefined) return readShift(opens, closes);
    throw new ToolError(`${quote(text)} is not a range of hours.`, {
      hint: 'Use 09:00-17:00, or "closed".',
    });
  });
  shifts.sort(([a], [b]) => a - b);
  if (shifts.some(([opens], i) => opens < (shifts[i - 1]?.[1] ?? 0))) {
    throw new ToolError(`The hours ${quote(text)} overlap.`);
  }
  return shifts;
}

function readShift(opens: string, closes: string): Shift {
  const from = secondOf(readTimeOfDay(opens));
  const to = /^24:00(:00)?$/.test(closes.trim()) ? DAY : secondOf(readTimeOfDay(closes)) || DAY;
  if (from < to) return [from, to];
  throw new ToolError(`Closing at ${quote(closes)} is not after opening at ${quote(opens)}.`, {
    hint: "Split a night shift at midnight in schedule, as in 00:00-06:00, 22:00-24:00.",
  });
}

function secondOf(time: Temporal.PlainTime): number {
  return time.hour * 3600 + time.minute * 60 + time.second;
}
