import { quote, ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import { type Clock, place } from "./clock";
import { addDuration, readDuration } from "./duration";
import { readOffset } from "./moment";
import { readDate } from "./read-date";
import { readTimeOfDay, TIME_OF_DAY, tidy } from "./read-time-of-day";
import { findZone, readZone } from "./zones";

interface Reading {
  /** The time, in the clock's zone. */
  at: Temporal.ZonedDateTime;
  /** False for a date alone, which is read as the start of that day. */
  hasTime: boolean;
  /** The zone or offset that the text itself named. */
  ownZone?: string;
}

const OFFSET = String.raw`z|utc?|gmt|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?`;
const DATE_THEN_TIME = new RegExp(
  `^(?:at |(?<date>.+?)(?:(?<=\\d)t| at | ))??(?<time>${TIME_OF_DAY})(?: ?(?<offset>${OFFSET}))?$`,
);
const TIME_THEN_DATE = new RegExp(
  `^(?:at )?(?<time>${TIME_OF_DAY})(?: ?(?<offset>${OFFSET}))? (?:on )?(?<date>.+)$`,
);
const MAIL_DATE = /^((?:[a-z]{3} )?\d\d? [a-z]{3} \d{4} [\d:]+) ([ecmp])([sd])t$/;

/** Parses a time in any supported form. All of the text must match. Empty input means now. */
export function readTime(input: string | undefined, clock: Clock): Reading {
  const [, main = "", bracketed] = /^(.*?)(?:\[!?([^\]]+)\])?$/s.exec(input?.trim() ?? "") ?? [];
  const text = normalizeFormat(tidy(main));
  const instant = bracketed ? undefined : (fromUnix(text, clock) ?? fromNow(text, clock));
  if (instant) return { at: instant, hasTime: true };

  const parts = (DATE_THEN_TIME.exec(text) ?? TIME_THEN_DATE.exec(text))?.groups ?? { date: text };
  const named = bracketed && readZone(bracketed, clock.notes);
  const ownZone = (parts.offset && readOffset(parts.offset)) || named;
  const local = ownZone ? { ...clock, zone: ownZone, now: clock.now.withTimeZone(ownZone) } : clock;
  const date = parts.date === undefined ? local.now.toPlainDate() : readDate(parts.date, local);
  if (!date) {
    const zoned = !ownZone && withZoneName(text, clock);
    if (zoned) return readTime(zoned, clock);
    throw new ToolError(`${quote(input ?? "")} is not a time that can be read.`, {
      hint: 'Use a form such as 2027-03-04T15:00, "tomorrow 9am" or "3pm Tokyo".',
    });
  }
  if (parts.date === undefined)
    clock.notes.push(`No date was given, so today's was used: ${date}.`);
  if (/^-\d\d?(:\d\d)?$/.test(parts.offset ?? "") && !/\dt\d/.test(text)) {
    const example = `${date}T14:00`;
    clock.notes.push(
      `Read ${parts.offset} as an offset from UTC. For a range, give each end alone, as in ${example}.`,
    );
  }
  if (/^midnight/.test(parts.time ?? ""))
    clock.notes.push(`Read midnight as the start of ${date}.`);

  const at = parts.time
    ? place(date.toPlainDateTime(readTimeOfDay(parts.time)), local)
    : date.toZonedDateTime(local.zone);
  if (named && at.withTimeZone(named).offset !== at.offset) {
    throw new ToolError(`${named} is not at ${at.offset} at that time.`, {
      hint: "Give the offset or the zone, not both.",
    });
  }
  return {
    at: at.withTimeZone(clock.zone),
    hasTime: Boolean(parts.time),
    ownZone: named || ownZone,
  };
}

/** Moves a zone's name from after the time into brackets: "3pm est" is "3pm[America/New_York]". */
function withZoneName(text: string, { notes }: Clock): string | undefined {
  const [, before, after = ""] =
    new RegExp(`^(.*?(?:${TIME_OF_DAY})) (?:in )?(?![ap]m\\b)(.+)$`).exec(text) ?? [];
  const words = after.split(" ");
  for (let count = Math.min(words.length, 5); before && count > 0; count--) {
    const name = words.slice(0, count).join(" ");
    const zone = findZone(name.replace(/[()]/g, ""), []);
    if (!zone) continue;
    notes.push(`Read the zone ${quote(name)} as ${zone}.`);
    return `${[before, ...words.slice(count)].join(" ")}[${zone}]`;
  }
  return undefined;
}

/**
 * Rewrites ISO 8601's basic format, RFC 2822 and the output of `date` to a form that is parsed
 * here.
 */
function normalizeFormat(text: string): string {
  return text
    .replace(/^([a-z]{3} (?:[a-z]{3} \d\d?|\d\d? [a-z]{3})) (\d\d?:.+) (\d{4})$/, "$1 $3 $2")
    .replace(
      /^(\d{8})t(\d\d)(\d\d)(\d\d)?(?!\d)/,
      (_, date, h, m, s = "00") => `${date}t${h}:${m}:${s}`,
    )
    .replace(/([+-]\d{4}) \([^()]*\)$/, "$1")
    .replace(
      MAIL_DATE,
      (_, rest, zone, kind) => `${rest} -${5 + "ecmp".indexOf(zone) - (kind === "d" ? 1 : 0)}`,
    );
}

function fromUnix(text: string, clock: Clock): Temporal.ZonedDateTime | undefined {
  if (!/^-?\d+(\.\d+)?$/.test(text)) return undefined;
  if (/^(19|2\d)\d\d[01]\d[0-3]\d$/.test(text)) {
    clock.notes.push(`Read ${text} as YYYYMMDD, not as Unix time.`);
    return undefined;
  }
  const value = Number(text);
  // Up to four digits could be a year or an hour. Twelve or fourteen could be a date and time
  // without separators.
  const isCompactDateTime = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d$/.test(text);
  if ((value > 0 && value < 10_000) || isCompactDateTime || Math.abs(value) >= 1e13) {
    throw new ToolError(`The number ${quote(text)} could mean several things.`, {
      hint: "Use ISO 8601, or a whole Unix time in seconds or milliseconds.",
    });
  }
  // 1e11 is the year 5138 in seconds, and 1973 in milliseconds.
  const isMs = Math.abs(value) >= 1e11;
  clock.notes.push(`Read ${text} as Unix ${isMs ? "milliseconds" : "seconds"}.`);
  const instant = Temporal.Instant.fromEpochMilliseconds(Math.round(isMs ? value : value * 1000));
  return instant.toZonedDateTimeISO(clock.zone);
}

function fromNow(text: string, clock: Clock): Temporal.ZonedDateTime | undefined {
  if (text === "" || text === "now") return clock.now;
  const span = text
    .replace(/^next (week|month|year)$/, "in 1 $1")
    .replace(/^last (week|month|year)$/, "1 $1 ago");
  return /^in |( ago| from now)$/.test(span)
    ? addDuration(clock.now, readDuration(span), clock)
    : undefined;
}
