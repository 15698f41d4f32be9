import { quote, ToolError } from "@next-mcp-starter/core";

// This module uses only Intl, so getting the current time does not load a date library.

type Moment = { iso: string; timezone: string; unix: number; weekday: string; isDst: boolean };

const DAY = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

/**
 * Returns a zone's offset at an instant, as `+05:30` and in milliseconds. `zone` may be an offset.
 */
export function offsetAt(time: number, zone: string): { text: string; ms: number } {
  const key = zone.toLowerCase();
  if (!/^([+-]|utc$)/.test(key) && !formats.has(key)) {
    formats.set(key, new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" }));
  }
  const text = /[+-][\d:]+$/.exec(formats.get(key)?.format(time) ?? zone)?.[0] ?? "+00:00";
  const [hours = 0, minutes = 0, seconds = 0] = text.slice(1).split(":").map(Number);
  return { text, ms: (text[0] === "-" ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds) };
}

export function momentAt(time: number, zone: string): Moment {
  const { text, ms } = offsetAt(time, zone);
  const wall = new Date(time + ms);
  // Daylight saving time is in effect if the offset is lower both some months before and after.
  const isLower = (days: number): boolean => offsetAt(time + days * DAY, zone).ms < ms;
  return {
    iso: wall.toISOString().replace(/\.?0{0,3}Z$/, text),
    timezone: zone,
    unix: Math.floor(time / 1000),
    weekday: `${"Sun Mon Tues Wednes Thurs Fri Satur".split(" ")[wall.getUTCDay()]}day`,
    isDst: [-90, -180, -270].some(isLower) && [90, 180, 270].some(isLower),
  };
}

/** Returns the host's zone, or its offset if the zone has no name, as with `TZ=` or `TZ=GMT+2`. */
export function hostZone(): string {
  const name = new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";
  if (/^(?!Etc\/Unknown)[\w+/-]+$/.test(name) && !/^(GMT)?[+-]/.test(name)) return name;
  const [, hours, minutes] = /GMT([+-]\d\d)(\d\d)/.exec(new Date().toString()) ?? [];
  return new Date().getTimezoneOffset() ? `${hours}:${minutes}` : "UTC";
}

/**
 * Parses an offset such as `Z`, `+0530` or `UTC+2` (two hours east). Other text returns undefined.
 */
export function readOffset(text: string): string | undefined {
  if (/^(z|utc?|gmt)$/i.test(text)) return text.toUpperCase() === "GMT" ? "GMT" : "UTC";
  const [, sign, hours, minutes = "00"] =
    /^(?:utc|gmt)? ?([+-]) ?(\d\d?)(?::?(\d\d))?$/i.exec(text) ?? [];
  if (!hours) return undefined;
  if (Number(hours) > 18 || Number(minutes) > 59) {
    throw new ToolError(`${quote(text)} is not a possible offset.`, {
      hint: "Use one such as +05:30.",
    });
  }
  return `${sign}${hours.padStart(2, "0")}:${minutes}`.replace("-00:00", "+00:00");
}
