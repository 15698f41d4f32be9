import fc from "fast-check";
import { expect, test } from "vitest";
import { call } from "@/tests/support/call";
import { onEachHost } from "@/tests/support/hosts";
import { convertTime } from "./convert-time";

onEachHost((host) => {
  // The expected values are from Python's zoneinfo.
  test.each([
    [
      "2026-07-01T09:00",
      "America/New_York",
      "Asia/Kolkata",
      "2026-07-01T18:30:00+05:30",
      1782910800,
      "Wednesday",
      false,
      570,
    ],
    [
      "2026-01-15T12:00",
      "Europe/London",
      "Asia/Kathmandu",
      "2026-01-15T17:45:00+05:45",
      1768478400,
      "Thursday",
      false,
      345,
    ],
    [
      "2026-01-15T12:00",
      "UTC",
      "Pacific/Chatham",
      "2026-01-16T01:45:00+13:45",
      1768478400,
      "Friday",
      true,
      825,
    ],
    [
      "2026-12-31T23:30",
      "Pacific/Pago_Pago",
      "Pacific/Kiritimati",
      "2027-01-02T00:30:00+14:00",
      1798799400,
      "Saturday",
      false,
      1500,
    ],
    [
      "2026-01-15T12:00",
      "America/St_Johns",
      "Australia/Lord_Howe",
      "2026-01-16T02:30:00+11:00",
      1768491000,
      "Friday",
      true,
      870,
    ],
    [
      "2024-01-15T12:00",
      "UTC",
      "Asia/Almaty",
      "2024-01-15T18:00:00+06:00",
      1705320000,
      "Monday",
      false,
      360,
    ],
    [
      "2026-07-01T12:00",
      "UTC",
      "Europe/Kyiv",
      "2026-07-01T15:00:00+03:00",
      1782907200,
      "Wednesday",
      true,
      180,
    ],
  ])(
    "%s from %s to %s is %s",
    async (time, from, to, iso, unix, weekday, isDst, offsetDifferenceMinutes) => {
      expect(await call(convertTime, { time, from, to })).toMatchObject({
        source: { timezone: from, unix },
        target: { iso, timezone: to, unix, weekday, isDst },
        offsetDifferenceMinutes,
        notes: [],
      });
    },
  );

  test("with no zone it uses the host's and says so, unless the time has its own", async () => {
    expect(await call(convertTime, { time: "9am", to: "UTC" })).toMatchObject({
      source: { timezone: host },
      notes: [expect.stringContaining(host), expect.any(String)],
    });
    expect(await call(convertTime, { time: "2026-07-01T09:00+02:00", to: "UTC+3" })).toMatchObject({
      source: { iso: "2026-07-01T09:00:00+02:00" },
      target: { iso: "2026-07-01T10:00:00+03:00" },
      notes: [],
    });
  });

  test("Unix time may be a number", async () => {
    expect((await call(convertTime, { time: 1782932400, to: "Z" })).target.iso).toBe(
      "2026-07-01T19:00:00+00:00",
    );
  });

  test("conversion keeps the instant, there and back", async () => {
    const zone = fc.constantFrom(...Intl.supportedValuesOf("timeZone"));
    const property = fc.asyncProperty(
      fc.integer({ min: 1e8, max: 2e9 }),
      zone,
      zone,
      async (unix, from, to) => {
        const { source, target } = await call(convertTime, { time: unix, from, to });
        const back = await call(convertTime, { time: target.iso, from: to, to: from });
        expect([Date.parse(target.iso) / 1000, back.target]).toEqual([unix, source]);
      },
    );
    await fc.assert(property, { seed: 2026, numRuns: 200 });
  });
});

test.each(["2027-03-04 14:00-15:00", "tomorrow 9:00-10:00"])(
  "%s may be a range, and gets a note",
  async (time) => {
    const { notes } = await call(convertTime, { time, to: "UTC" });
    expect(notes.join()).toMatch(/Read -1\d:00 as an offset/);
  },
);
