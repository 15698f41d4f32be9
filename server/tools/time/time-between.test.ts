import fc from "fast-check";
import { expect, test } from "vitest";
import { call } from "@/tests/support/call";
import { onEachHost } from "@/tests/support/hosts";
import { addTime } from "./add-time";
import { timeBetween } from "./time-between";

onEachHost(() => {
  test.each([
    ["2026-01-01T00:00Z", "2026-01-02T01:30Z", 91800, 1, "1d 1h 30m"],
    ["2026-01-02T01:30Z", "2026-01-01T00:00Z", -91800, -1, "-1d 1h 30m"],
    ["2026-10-24T12:00", "2026-10-25T12:00", 90000, 1, "1d"],
    ["2026-01-01T23:59", "2026-01-02T00:00:01.5", 61.5, 1, "1m 1.5s"],
    ["2024-01-01", "2025-03-02", 36806400, 426, "1y 2mo 1d"],
    [undefined, "2026-12-25", 531000, 7, "6d 3h 30m"],
    [undefined, undefined, 0, 0, "0s"],
  ])("%s to %s is %d seconds", async (start, end, totalSeconds, calendarDays, human) => {
    expect(await call(timeBetween, { start, end, timezone: "Europe/London" })).toMatchObject({
      totalSeconds,
      calendarDays,
      human,
    });
  });

  test("adding what it returns reaches the end", async () => {
    const zones = fc.constantFrom(
      "America/New_York",
      "Europe/London",
      "Australia/Lord_Howe",
      "America/Sao_Paulo",
      "Pacific/Apia",
      "+05:45",
    );
    // Quarter hours round New York's changes of 2026 and 2027 and round month ends, and any second.
    const near = fc.tuple(
      fc.constantFrom(1793512800, 1805007600, 1801353600, 1803772800),
      fc.integer({ min: -200, max: 200 }),
    );
    const instant = fc.oneof(
      near.map(([base, steps]) => base + steps * 900),
      fc.integer({ min: 1e8, max: 2e9 }),
    );
    const property = fc.asyncProperty(instant, instant, zones, async (start, end, timezone) => {
      const { parts, human, totalSeconds } = await call(timeBetween, { start, end, timezone });
      const [y, mo, d, h, m, s] = Object.values(parts).map(Math.abs);
      for (const duration of [
        human,
        `${end < start ? "-" : ""}P${y}Y${mo}M${d}DT${h}H${m}M${s}S`,
        `${totalSeconds} seconds`,
      ]) {
        expect(
          (await call(addTime, { time: start, duration, timezone })).result.unix,
          duration,
        ).toBe(end);
      }
    });
    await fc.assert(property, { seed: 2026, numRuns: 400 });
  });
});
