import { expect, test } from "vitest";
import { call } from "@/tests/support/call";
import { getServerTime } from "./get-server-time";

test("it gives the time in a zone, and refuses what is none", async () => {
  expect((await call(getServerTime, { timezone: "Asia/Tokyo" })).local.iso).toMatch(/\+09:00$/);
  await expect(call(getServerTime, { timezone: "BST" })).rejects.toThrow("not a time zone");
});
