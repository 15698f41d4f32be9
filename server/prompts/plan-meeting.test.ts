import { expect, test } from "vitest";
import { loadApp } from "@/tests/support/app";

test("the prompt names the zones, and fills in what was left blank", async () => {
  const { client } = await (await loadApp({}, () => import("@/server"))).connect("2025");
  const { messages } = await client.getPrompt({
    name: "plan_meeting",
    arguments: { zones: "Tokyo, Oslo", date: "" },
  });
  expect(messages[0].content.text).toContain(
    "1 hour on the next working day for people in: Tokyo, Oslo.",
  );
});
