import { ToolError } from "@next-mcp-starter/core";
import { Temporal } from "temporal-polyfill";
import { momentAt } from "./moment";
import { chooseZone } from "./zones";

/**
 * The state of one call: its time zone, a single reading of the current time, and its result notes.
 */
export interface Clock {
  zone: string;
  /** The current time, truncated to the second. */
  now: Temporal.ZonedDateTime;
  timestamp: number;
  notes: string[];
}

export function openClock(timezone?: string): Clock {
  const notes: string[] = [];
  const zone = chooseZone(timezone, notes);
  const timestamp = Date.now();
  const now = Temporal.Instant.fromEpochMilliseconds(timestamp - (timestamp % 1000));
  return { zone, now: now.toZonedDateTimeISO(zone), timestamp, notes };
}

/**
 * Resolves a wall-clock time in a zone. Adds a note if a clock change skips or repeats that time.
 */
export function place(
  wall: Temporal.PlainDateTime,
  { zone, notes }: Pick<Clock, "zone" | "notes">,
): Temporal.ZonedDateTime {
  const at = wall.toZonedDateTime(zone);
  if (!at.toPlainDateTime().equals(wall)) {
    notes.push(`The clocks skip ${wall} in ${zone}, so ${toMoment(at).iso} was used.`);
    return at;
  }
  const later = wall.toZonedDateTime(zone, { disambiguation: "later" });
  if (later.epochNanoseconds !== at.epochNanoseconds) {
    notes.push(
      `${wall} happens twice in ${zone}. The first was used; the second is ${toMoment(later).iso}.`,
    );
  }
  return at;
}

export function outOfRange(): ToolError {
  return new ToolError("That time is outside the years 1 to 9999.");
}

export function toMoment(at: Temporal.ZonedDateTime): ReturnType<typeof momentAt> {
  if (at.year < 1 || at.year > 9999) throw outOfRange();
  return momentAt(at.epochMilliseconds, at.timeZoneId);
}
