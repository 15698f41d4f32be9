import { expect, test } from "vitest";
import { CLIENT_KINDS, callThrough } from "@/tests/support/real-clients";

test.each(CLIENT_KINDS)("a production build tells the time through %s", async (kind) => {
  const before = Date.now();
  const { structuredContent } = await callThrough(kind, "get_server_time", {
    timezone: "Asia/Tokyo",
  });
  expect(structuredContent.local.iso).toMatch(/\+09:00$/);
  expect(structuredContent.timestamp).toBeGreaterThanOrEqual(before);
  expect(structuredContent.timestamp).toBeLessThanOrEqual(Date.now());
});
