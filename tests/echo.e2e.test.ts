import { expect, test } from "vitest";
import { CLIENT_KINDS, callThrough } from "@/tests/support/real-clients";

test.each(CLIENT_KINDS)("a production build echoes through %s", async (kind) => {
  const { content } = await callThrough(kind, "echo", { message: "héllo 👋" });
  expect(content).toEqual([{ type: "text", text: "Tool echo: héllo 👋" }]);
});
