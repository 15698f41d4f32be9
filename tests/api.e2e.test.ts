import { expect, onTestFinished, test } from "vitest";
import { postInit, toolCall } from "@/tests/support/app";
import { start } from "@/tests/support/production";

test("in a production build, the MCP endpoint and the HTTP API share one rate limit", async () => {
  const { origin, url, stop } = await start("fixture", { MCP_RATE_LIMIT: "3" });
  onTestFinished(stop);
  const statuses = [];
  for (let round = 0; round < 2; round++) {
    statuses.push((await fetch(url, postInit(toolCall("picture")))).status);
    statuses.push((await fetch(`${origin}/api/tools/picture`, { method: "POST" })).status);
  }
  expect(statuses).toEqual([200, 200, 200, 429]);
});

test("a disconnect stops the handler", async () => {
  const { origin, logs, stop } = await start("fixture");
  onTestFinished(stop);
  await fetch(`${origin}/api/tools/picture`, { method: "POST" });
  const init = { ...postInit({ steps: 1000, tag: "api" }), signal: AbortSignal.timeout(2000) };
  await expect(fetch(`${origin}/api/tools/slow`, init)).rejects.toThrow();
  await expect.poll(logs).toContainEqual({ stopped: "api" });
});
