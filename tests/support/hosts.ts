import { afterEach, beforeEach, describe, vi } from "vitest";

/** Runs tests on two hosts whose clocks change at different times, with now fixed at a Friday. */
export function onEachHost(tests: (host: string) => void): void {
  describe.each(["America/New_York", "Pacific/Chatham"])("on a host in %s", (host) => {
    beforeEach(() => {
      vi.stubEnv("TZ", host);
      vi.setSystemTime("2026-12-18T20:30:00.250Z");
    });
    afterEach(() => {
      vi.useRealTimers();
    });
    tests(host);
  });
}
