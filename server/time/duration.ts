import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import { type Clock, outOfRange, place } from "./clock";
import { tidy } from "./read-time-of-day";

const UNITS = {
  years: /^(y|yrs?|years?)$/,
  months: /^(mos?|months?)$/,
  weeks: /^(w|wks?|weeks?)$/,
  days: /^(d|days?)$/,
  hours: /^(h|hrs?|hours?)$/,
  minutes: /^(m|mins?|minutes?)$/,
  seconds: /^(s|secs?|seconds?)$/,
  milliseconds: /^(ms|milliseconds?)$/,
};
const EXACT_MS: Record<string, number> = { hours: 3_600_000, minutes: 60_000, seconds: 1000 };
const TERM = /(\d+(?:\.\d+)?|an? ) ?([a-z]+)(?: and | |$|(?=\d))/g;

/** Parses a duration in ISO 8601 or in words. One sign applies to the whole duration. */
export function readDuration(input: string): Temporal.Duration {
  const reject = (hint = 'Use a form such as P1M, -PT90M or "2 hours 30 minutes".'): never => {
    throw new ToolError(`${quote(input)} is not a duration that can be read.`, { hint });
  };
  const attempt = (value: string | Temporal.DurationLike): Temporal.Duration => {
    try {
      return Temporal.Duration.from(value);
    } catch {
      return reject();
    }
  };
  if (/\d,\d/.test(input) && !/^\W*p/i.test(input))
    reject("Write numbers with no comma, as in 1500 or 1.5.");
  const text = tidy(input.replace(/(\d),(\d)/, "$1.$2"));
  if (/^[+-]?p[\dt]/.test(text)) return attempt(text);
  if (/\dM\b/.test(input)) reject('M could be months or minutes. Write "mo" or "min".');

  const [, before = "", words = "", after = ""] =
    /^(in |\+ ?|- ?|minus )?(.*?)( ago| from now)?$/.exec(text) ?? [];
  if (words === "" || words.replace(TERM, "") !== "" || (before && after)) reject();
  const fields: Record<string, number> = {};
  for (const [, amount = "", word = ""] of words.matchAll(TERM)) {
    const unit = Object.entries(UNITS).find(([, pattern]) => pattern.test(word))?.[0] ?? reject();
    const value = amount.startsWith("a") ? 1 : Number(amount);
    fields[unit] = (fields[unit] ?? 0) + Math.trunc(value);
    if (Number.isInteger(value)) continue;
    const ms = EXACT_MS[unit] ?? reject(`Use whole ${unit}, and a smaller unit for the rest.`);
    fields.milliseconds = (fields.milliseconds ?? 0) + Math.round((value % 1) * ms);
  }
  const duration = attempt(fields);
  return /^(-|minus)/.test(before) || after === " ago" ? duration.negated() : duration;
}

/** Adds a duration. Days and longer units keep the wall-clock time, and shorter units are exact. */
export function addDuration(
  start: Temporal.ZonedDateTime,
  duration: Temporal.Duration,
  clock: Clock,
): Temporal.ZonedDateTime {
  const { years, months, weeks, days } = duration;
  try {
    let at = start;
    if (years || months || weeks || days) {
      const wall = start.toPlainDateTime().add({ years, months });
      if (wall.day !== start.day) {
        clock.notes.push(
          `That month has no day ${start.day}, so its last day was used: ${wall.toPlainDate()}.`,
        );
      }
      at = place(wall.add({ weeks, days }), clock);
    }
    const end = at.add(duration.with({ years: 0, months: 0, weeks: 0, days: 0 }));
    if (end.offset !== start.offset) {
      clock.notes.push(`The offset changes on the way, from ${start.offset} to ${end.offset}.`);
    }
    return end;
  } catch (error) {
    throw error instanceof RangeError ? outOfRange() : error;
  }
}

type Parts = Record<"years" | "months" | "days" | "hours" | "minutes" | "seconds", number>;

/**
 * Returns the span as short text and as calendar parts. Adding the parts to `start` results in
 * `end`.
 */
export function spanBetween(
  start: Temporal.ZonedDateTime,
  end: Temporal.ZonedDateTime,
): { parts: Parts; human: string } {
  const span = start.until(end, { largestUnit: "years" });
  const { years, months, days, hours, minutes } = span;
  const seconds = (span.seconds * 1000 + span.milliseconds) / 1000;
  const parts = { years, months, days, hours, minutes, seconds };
  const labels = ["y", "mo", "d", "h", "m", "s"];
  const words = Object.values(parts).flatMap((value, i) =>
    value ? [`${Math.abs(value)}${labels[i]}`] : [],
  );
  return { parts, human: `${span.sign < 0 ? "-" : ""}${words.join(" ") || "0s"}` };
}
