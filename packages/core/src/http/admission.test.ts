import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { waitForAdmission } from "./admission.ts";

test("a crowd of requests starts in order, a few in each turn of the event loop", async () => {
  const started = [];
  for (let request = 0; request < 40; request++) {
    Promise.resolve(waitForAdmission()).then(() => started.push(request));
  }
  await Promise.resolve();
  const counts = [started.length];
  for (let turn = 0; turn < 3; turn++) counts.push(await setImmediate().then(() => started.length));
  expect(counts).toEqual([16, 32, 40, 40]);
  expect(started).toEqual([...Array(40).keys()]);
  expect(waitForAdmission(), "once the crowd has gone, nobody waits").toBeUndefined();
});
