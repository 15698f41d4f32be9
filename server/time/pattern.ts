import { quote, ToolError } from "@next-mcp-starter/core";
import type { DateTime } from "luxon";

/** The tokens that are the same in Luxon, Unicode and Moment patterns. */
const SHARED = "yyyy yy y M MM MMM MMMM d dd H HH h hh m mm s ss SSS EEE EEEE".split(" ");
/** Maps the other Unicode (`yyyy-MM-dd`) and Moment (`YYYY-MM-DD`) tokens to Luxon's. */
const RENAMED: Record<string, string> = {
  YYYY: "yyyy",
  YY: "yy",
  D: "d",
  DD: "dd",
  ddd: "EEE",
  dddd: "EEEE",
  E: "EEE",
  EE: "EEE",
  A: "a",
  Q: "q",
  SS: "uu",
  S: "uuu",
  ZZ: "ZZZ",
  ZZZ: "ZZZ",
  XX: "ZZZ",
  xx: "ZZZ",
  XXX: "ZZ",
  xxx: "ZZ",
  z: "ZZZZ",
  zz: "ZZZZ",
  zzz: "ZZZZ",
  zzzz: "ZZZZZ",
  VV: "z",
};
const TOKEN = /%[A-Za-z]|'((?:[^']|'')+)'|\[([^\]]*)\]|''|[Dd]o\b|([A-Za-z])\3*/g;
const ORDINALS: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };

/**
 * Formats a time with a Unicode or Moment pattern. In both, Y is the calendar year and D is the day
 * of the month, because that is what callers mean.
 */
export function formatPattern(at: DateTime, pattern: string): string {
  const isMoment = /[YD]/.test(pattern.replace(/'[^']*'|\[[^\]]*\]/g, ""));
  return pattern.replace(TOKEN, (token, quoted?: string, bracketed?: string) => {
    if (token === "''") return "'";
    const literal = quoted?.replaceAll("''", "'") ?? bracketed;
    if (literal !== undefined) return literal;
    if (token === "T") return token;
    if (/^[Dd]o$/.test(token)) return ordinal(at);
    // `Z` and `a` are the two tokens whose meaning differs between Unicode and Moment.
    if (token === "Z") return at.toFormat(isMoment ? "ZZ" : "ZZZ");
    if (token === "a") return isMoment ? at.toFormat("a").toLowerCase() : at.toFormat("a");
    const luxonToken = SHARED.includes(token) ? token : RENAMED[token];
    if (luxonToken) return at.toFormat(luxonToken);
    throw new ToolError(`${quote(token)} is not a token of a date pattern.`, {
      hint: "Use yyyy, MM, MMMM, dd, EEEE, HH, hh, mm, ss, a and XXX. Put words in 'single quotes'.",
    });
  });
}

function ordinal(at: DateTime): string {
  if (!/^en\b/.test(at.locale ?? "")) {
    throw new ToolError("Ordinal days are known only in English.", { hint: "Use d for the day." });
  }
  return `${at.day}${ORDINALS[new Intl.PluralRules("en", { type: "ordinal" }).select(at.day)]}`;
}
