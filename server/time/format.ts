import { quote, ToolError } from "@next-mcp-starter/core";
import { DateTime, FixedOffsetZone } from "luxon";
import type { Temporal } from "temporal-polyfill";
import { type Clock, toMoment } from "./clock";
import { formatPattern } from "./pattern";

interface Options {
  style: "iso" | "unix" | "human" | "relative" | "calendar" | "custom";
  pattern?: string;
  locale: string;
}

const UNITS = ["years", "months", "days", "hours", "minutes", "seconds"] as const;

export function format(
  at: Temporal.ZonedDateTime,
  { style, pattern, locale: input }: Options,
  clock: Clock,
): string {
  const locale = readLocale(input);
  if (pattern && style !== "custom")
    clock.notes.push("The pattern was not used: it needs the style custom.");
  // Intl on Node 20 does not accept an offset as a zone, so Luxon's fixed-offset zone is used.
  const zone = /^[+-]/.test(clock.zone)
    ? FixedOffsetZone.instance(at.offsetNanoseconds / 60e9)
    : clock.zone;
  const local = (): DateTime => DateTime.fromMillis(at.epochMilliseconds, { zone, locale });
  const relative = (
    amount: number,
    unit: Intl.RelativeTimeFormatUnit,
    numeric: "auto" | "always",
  ): string => new Intl.RelativeTimeFormat(locale, { numeric }).format(amount, unit);

  switch (style) {
    case "iso":
      return toMoment(at).iso;
    case "unix":
      return String(Math.floor(at.epochMilliseconds / 1000));
    case "human":
      return local().toLocaleString({ ...DateTime.DATETIME_HUGE, timeZoneName: "short" });
    case "relative": {
      const span = clock.now.until(at, { largestUnit: "years" });
      const unit = UNITS.find((name) => span[name] !== 0);
      return unit ? relative(span[unit], unit, "always") : relative(0, "seconds", "auto");
    }
    case "calendar": {
      const { days } = clock.now.toPlainDate().until(at.toPlainDate());
      const day =
        Math.abs(days) <= 1
          ? relative(days, "days", "auto")
          : local().toLocaleString(days > 0 && days < 7 ? { weekday: "long" } : DateTime.DATE_MED);
      return `${day}, ${local().toLocaleString(DateTime.TIME_SIMPLE)}`;
    }
    case "custom":
      if (pattern)
        return formatPattern(local().reconfigure({ outputCalendar: "gregory" }), pattern);
      throw new ToolError("The style custom needs a pattern.", {
        hint: "Such as yyyy-MM-dd HH:mm.",
      });
  }
}

/** Validates a locale, because Intl would silently use the host's language for an unknown one. */
function readLocale(input: string): string {
  try {
    const [locale] = Intl.DateTimeFormat.supportedLocalesOf(
      input.trim().replace(/\..*/, "").replaceAll("_", "-"),
    );
    // Luxon caches by locale, so pass it a locale that Intl resolved rather than arbitrary input.
    if (locale) return new Intl.DateTimeFormat(locale).resolvedOptions().locale;
  } catch {
    // The input is not a language tag, which the error below reports.
  }
  throw new ToolError(`${quote(input)} is not a known locale.`, {
    hint: "Use a tag such as en-GB or ja-JP.",
  });
}
