import { callTool } from "@next-mcp-starter/core";
import { expect, test } from "vitest";
import { getServerTime } from "./get-server-time";

test("it returns the time in a zone, and refuses an abbreviation", async () => {
  expect((await callTool(getServerTime, { timezone: "Asia/Tokyo" })).local.iso).toMatch(/\+09:00$/);
  await expect(callTool(getServerTime, { timezone: "BST" })).rejects.toThrow("not a time zone");
});
