import { quote, ToolError } from "@next-mcp-starter/core";
import type { DateTime } from "luxon";

/** Tokens that Luxon spells as both dialects do. */
const SHARED = "yyyy yy y M MM MMM MMMM d dd H HH h hh m mm s ss SSS EEE EEEE".split(" ");
/** The rest of Unicode's tokens (`yyyy-MM-dd`) and Moment's (`YYYY-MM-DD`), in Luxon's spelling. */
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
const PIECE = /%[A-Za-z]|'((?:[^']|'')+)'|\[([^\]]*)\]|''|[Dd]o\b|([A-Za-z])\3*/g;
const ORDINALS: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };

/** In both dialects Y is the calendar year and D the day of the month, as callers mean them. */
export function formatPattern(at: DateTime, pattern: string): string {
  const isMoment = /[YD]/.test(pattern.replace(/'[^']*'|\[[^\]]*\]/g, ""));
  return pattern.replace(PIECE, (token, quoted?: string, bracketed?: string) => {
    if (token === "''") return "'";
    const literal = quoted?.replaceAll("''", "'") ?? bracketed;
    if (literal !== undefined) return literal;
    if (token === "T") return token;
    if (/^[Dd]o$/.test(token)) return ordinal(at);
    // The two tokens on which the dialects differ.
    if (token === "Z") return at.toFormat(isMoment ? "ZZ" : "ZZZ");
    if (token === "a") return isMoment ? at.toFormat("a").toLowerCase() : at.toFormat("a");
    const own = SHARED.includes(token) ? token : RENAMED[token];
    if (own) return at.toFormat(own);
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
