import { expect, onTestFinished, test, vi } from "vitest";
import { call } from "@/tests/support/call";
import { onEachHost } from "@/tests/support/hosts";
import { loadRoute } from "@/tests/support/route";
import { getServerTime } from "./get-server-time";

onEachHost((host) => {
  test("it gives one instant in UTC and in the zone", async () => {
    expect(await call(getServerTime, { timezone: "asia/tokyo" })).toEqual({
      serverTime: "2026-12-18T20:30:00.250Z",
      timezone: "Asia/Tokyo",
      timestamp: 1797625800250,
      local: {
        iso: "2026-12-19T05:30:00+09:00",
        timezone: "Asia/Tokyo",
        unix: 1797625800,
        weekday: "Saturday",
        isDst: false,
      },
    });
  });

  test.each([{}, { timezone: null }, { timezone: "" }])(
    "%j means the host's zone",
    async (args) => {
      expect((await call(getServerTime, args)).timezone).toBe(host);
    },
  );
});

test("DEFAULT_TIMEZONE comes before the host's", async () => {
  const app = await loadRoute({ DEFAULT_TIMEZONE: "UTC+2" });
  expect(
    (await (await app.connect("2026")).call("get_server_time", {})).structuredContent.local.iso,
  ).toMatch(/\+02:00$/);
});

// POSIX counts hours west, so GMT+2 is two hours behind UTC.
test.each([
  ["", "+00:00"],
  ["GMT+2", "-02:00"],
  ["UTC-5", "+05:00"],
  ["nonsense", "+00:00"],
])("a host with TZ=%s is at %s", async (zone, offset) => {
  vi.stubEnv("TZ", zone);
  const { call } = await (await loadRoute()).connect("2026");
  expect((await call("get_server_time", {})).structuredContent.local.iso.slice(19)).toBe(offset);
});

test("a zone whose law is newer than Node's data is right, or says that it may not be", async () => {
  vi.setSystemTime("2027-01-15T19:00Z");
  onTestFinished(() => vi.useRealTimers());
  const { local, notes = [] } = await call(getServerTime, { timezone: "America/Vancouver" });
  expect(local.iso.includes("T12:00")).toBe(!notes.join().includes("out of date"));
});

test.each([
  ["CET", '"timezone":"CET"'],
  ["BST", "DEFAULT_TIMEZONE is not one time zone"],
])("DEFAULT_TIMEZONE=%s concerns only the calls that use it", async (zone, answer) => {
  const { call } = await (await loadRoute({ DEFAULT_TIMEZONE: zone })).connect("2026");
  expect((await call("get_server_time", {})).content[0].text).toContain(answer);
  expect((await call("get_server_time", { timezone: "UTC" })).isError).toBeUndefined();
});
