import { expect, test } from "vitest";
import { loadApp } from "@/tests/support/app";
import { call } from "@/tests/support/call";
import { onEachHost } from "@/tests/support/hosts";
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
  const app = await loadApp({ DEFAULT_TIMEZONE: "UTC+2" }, () => import("@/server"));
  expect((await app.call("get_server_time")).structuredContent.local.iso).toMatch(/\+02:00$/);
});
