import { expect, test } from "vitest";
import { call } from "@/tests/support/call";
import { onEachHost } from "@/tests/support/hosts";
import { formatTime } from "./format-time";

async function format(args) {
  const { text } = await call(formatTime, {
    time: "2027-03-04T15:05:09",
    timezone: "Asia/Kolkata",
    ...args,
  });
  // ICU versions differ in which kind of space they put before PM.
  return text.replace(/\s/g, " ");
}

onEachHost(() => {
  test.each([
    [{ style: "iso" }, "2027-03-04T15:05:09+05:30"],
    [{ style: "unix" }, "1804152909"],
    [{ style: "human" }, "Thursday, March 4, 2027 at 3:05 PM GMT+5:30"],
    [
      { style: "human", timezone: "+05:30", locale: "de_DE" },
      "Donnerstag, 4. März 2027 um 15:05 UTC+5:30",
    ],
    [{ style: "relative", time: "in 3 days" }, "in 3 days"],
    [{ style: "relative", time: "2 hours ago", locale: "fr" }, "il y a 2 heures"],
    [{ style: "relative", time: "now" }, "now"],
    [{ style: "calendar", time: "tomorrow 9am" }, "tomorrow, 9:00 AM"],
    [{ style: "calendar", time: "next tuesday 3pm", locale: "de" }, "Dienstag, 15:00"],
    [{ style: "calendar" }, "Mar 4, 2027, 3:05 PM"],
    [{ style: "custom", pattern: "d MMMM yyyy", locale: "pl" }, "4 marca 2027"],
    [{ style: "custom", pattern: "YYYY-MM-DD", time: "2027-01-01" }, "2027-01-01"],
    [{ style: "custom", pattern: "yyyy-MM-dd", locale: "th" }, "2027-03-04"],
  ])("%j is %j", async (args, text) => {
    expect(await format(args)).toBe(text);
  });

  test.each([
    ["yyyy-MM-dd HH:mm:ss", "YYYY-MM-DD HH:mm:ss", "2027-03-04 15:05:09"],
    ["d/M/yy", "D/M/YY", "4/3/27"],
    ["EEEE, MMMM do 'at' h:mm a", "dddd, MMMM Do [at] h:mm A", "Thursday, March 4th at 3:05 PM"],
    ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "YYYY-MM-DDTHH:mm:ss.SSSZ", "2027-03-04T15:05:09.000+05:30"],
    ["yyyyMMdd EEE Z", "YYYYMMDD ddd ZZ", "20270304 Thu +0530"],
    ["h 'o''clock'", "h [o'clock]", "3 o'clock"],
  ])("%s and %s both give %j", async (unicode, moment, text) => {
    for (const pattern of [unicode, moment])
      expect(await format({ style: "custom", pattern })).toBe(text);
  });

  test.each([
    [{ style: "custom" }, /needs a pattern/],
    [{ style: "custom", pattern: "%Y-%m-%d" }, /not a token/],
    [{ style: "custom", pattern: "%H:%M" }, /not a token/],
    [{ style: "custom", pattern: "yyyy at HH" }, /"t" is not a token/],
    [{ style: "human", locale: "xx" }, /not a known locale/],
    [{ style: "human", locale: "not a tag" }, /not a known locale/],
  ])("%j is refused", async (args, cause) => {
    await expect(format(args)).rejects.toThrow(cause);
  });
});
