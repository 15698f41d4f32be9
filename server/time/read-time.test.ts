import { ToolError } from "@next-mcp-starter/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { onEachHost } from "@/tests/support/hosts";
import { openClock, readTime, toMoment } from ".";

function read(text) {
  const clock = openClock("America/New_York");
  return { ...toMoment(readTime(text, clock).at), notes: clock.notes.join(" ") };
}

onEachHost(() => {
  // GNU date: TZ=America/New_York date -Iseconds -d 'TZ="America/Los_Angeles" 2026-12-18 10:00'
  test.each([
    ["3pm EST", "2026-12-18T15:00:00-05:00", "America/New_York"],
    ["10am Pacific", "2026-12-18T13:00:00-05:00", "America/Los_Angeles"],
    ["10 am PT tomorrow", "2026-12-19T13:00:00-05:00", "America/Los_Angeles"],
    ["2027-07-01 3pm Eastern Standard Time", "2027-07-01T15:00:00-04:00", "America/New_York"],
    ["25 Dec 2026 17:30 CET", "2026-12-25T11:30:00-05:00", "CET"],
    ["2027-01-05 09:00 in Asia/Tokyo", "2027-01-04T19:00:00-05:00", "Asia/Tokyo"],
    ["Sat Dec 19 18:40:25 CET 2026", "2026-12-19T12:40:25-05:00", "CET"],
    ["Sat Dec  5 06:40:25 PM PST 2026", "2026-12-05T21:40:25-05:00", "America/Los_Angeles"],
    ["Sat 19 Dec 18:40:25 JST 2026", "2026-12-19T04:40:25-05:00", "Asia/Tokyo"],
    ["Sat Dec 19 18:40:25 UTC 2026", "2026-12-19T13:40:25-05:00", ""],
  ])("%j is %s, with a note on %j", (text, iso, zone) => {
    expect(read(text)).toMatchObject({ iso, notes: expect.stringContaining(zone) });
  });

  test("a zone in the text that could be several is refused as such", () => {
    expect(() => read("3pm IST")).toThrow("several time zones");
  });

  // Python: datetime(2026, 7, 1, 15, tzinfo=ZoneInfo("America/New_York")).timestamp()
  test.each([
    "2026-07-01T15:00:00",
    "2026-07-01 15:00",
    " 2026-07-01t19:00z\r\n",
    "2026-07-01T21:00:00.000+02:00",
    "2026-07-01 19:00:00+00",
    "2026-07-01 19:00 UTC",
    "20260701T190000Z",
    "2026-07-01T21:00+02:00[Europe/Paris]",
    "2026-07-02T04:00[Asia/Tokyo]",
    "2026/7/1 3pm",
    "2026.07.01 15:00",
    "２０２６-０７-０１ １５:００",
    "Wed, 01 Jul 2026 19:00:00 GMT",
    "Wed, 1 Jul 2026 21:00 +0200 (CEST)",
    "Wed, 01 Jul 2026 12:00:00 PDT",
    "Wed Jul 01 2026 15:00:00 GMT-0400 (Eastern Daylight Time)",
    "1782932400",
    "1782932400000",
    "July 1, 2026 at 3:00\u202fPM",
    "Wednesday, the 1st of July 2026 3 p.m.",
    "3pm on 1 July 2026",
    "1-Jul-2026 15:00",
  ])("%j is 15:00 on 1 July in New York", (text) => {
    expect(read(text)).toMatchObject({ iso: "2026-07-01T15:00:00-04:00", unix: 1782932400 });
  });

  test.each([
    [undefined, "2026-12-18T15:30:00"],
    ["Now", "2026-12-18T15:30:00"],
    ["2027-03-04", "2027-03-04T00:00:00"],
    ["20270304", "2027-03-04T00:00:00"],
    ["25/03/2027", "2027-03-25T00:00:00"],
    ["03/25/2027", "2027-03-25T00:00:00"],
    ["Sept. 4", "2026-09-04T00:00:00"],
    ["15:00", "2026-12-18T15:00:00"],
    ["3pm", "2026-12-18T15:00:00"],
    ["11 am", "2026-12-18T11:00:00"],
    ["12am", "2026-12-18T00:00:00"],
    ["at 9:30 pm", "2026-12-18T21:30:00"],
    ["tomorrow 9am", "2026-12-19T09:00:00"],
    ["noon yesterday", "2026-12-17T12:00:00"],
    ["friday", "2026-12-18T00:00:00"],
    ["next friday", "2026-12-25T00:00:00"],
    ["last friday", "2026-12-11T00:00:00"],
    ["next Mon at 10:15", "2026-12-21T10:15:00"],
    ["in 2 hours", "2026-12-18T17:30:00"],
    ["3 days ago", "2026-12-15T15:30:00"],
    ["next week", "2026-12-25T15:30:00"],
    ["0", "1969-12-31T19:00:00"],
    ["2026-01-01T00:00:00,5", "2026-01-01T00:00:00.5"],
  ])("%j is %s", (text, wall) => {
    expect(read(text).iso.slice(0, -6)).toBe(wall);
  });

  test("a skipped time moves forward, and a repeated one is the first, each with a note", () => {
    expect(read("2027-03-14T02:30")).toMatchObject({
      iso: "2027-03-14T03:30:00-04:00",
      notes: expect.stringContaining("skip"),
    });
    expect(read("March 14, 2027 2:30am").iso).toBe("2027-03-14T03:30:00-04:00");
    expect(read("2026-11-01T01:30")).toMatchObject({
      unix: Date.parse("2026-11-01T05:30Z") / 1000,
      notes: expect.stringContaining("second is 2026-11-01T01:30:00-05:00"),
    });
    expect(read("2026-11-01T01:30-05:00")).toMatchObject({
      iso: "2026-11-01T01:30:00-05:00",
      notes: "",
    });
  });

  test.each([
    ["2027-02-30", /not a date that exists/],
    ["February 30, 2027", /not a date that exists/],
    ["2027-13-01", /not a date that exists/],
    ["25:00", /not a time of day/],
    ["13pm", /not a time of day/],
    ["2027-01-01T12:60", /not a time of day/],
    ["03/04/2027", /2027-03-04.*2027-04-03/],
    ["Monday 1 July 2026", /is a Wednesday/],
    ["2026-07-01T12:00+05:00[Europe/Paris]", /not at \+05:00/],
    ["2026", /several things/],
    ["202607011500", /several things/],
    ["1782932400000000", /several things/],
    ...[
      "tomorrow or later",
      "the day after tomorrow",
      "3pm Narnia",
      "July 2026",
      "tomorrow 9",
      "2026-07-01 junk",
      "constructor",
      "1/2/27",
      "9am-5pm",
    ].map((text) => [text, /not a time that can be read/]),
  ])("%j is refused", (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });
});

test("any text is either read or refused with a ToolError", () => {
  const word = fc.constantFrom(
    ..."2026 0000 9999 02 31 1 99999999999 - / : . T Z + 3pm 12:30 may next fri in ago years [ ] UTC".split(
      " ",
    ),
    " ",
    " ",
  );
  const property = fc.property(
    fc.oneof(fc.string(), fc.string({ unit: word, maxLength: 8 })),
    (text) => {
      try {
        return Number.isInteger(read(text).unix);
      } catch (error) {
        return error instanceof ToolError;
      }
    },
  );
  expect(fc.check(property, { seed: 2026, numRuns: 5000 }).counterexample).toBeNull();
});
