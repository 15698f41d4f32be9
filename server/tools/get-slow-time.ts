import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { defineTool, ToolError, z } from "@next-mcp-starter/core";

const MAX_DELAY_MS = 600_000;

export const getSlowTime = defineTool({
  name: "get_slow_time",
  title: "Get the time slowly",
  description:
    "Wait, report progress, then give the time or fail. For testing timeouts and retries.",
  inputSchema: z.object({
    delayMs: z
      .int()
      .min(0)
      .max(MAX_DELAY_MS)
      .default(1000)
      .describe("The mean wait, up to 600000. Default 1000."),
    distribution: z
      .enum(["fixed", "uniform", "normal", "exponential"])
      .default("fixed")
      .describe("How the wait is drawn. Default fixed."),
    failureRate: z
      .number()
      .min(0)
      .max(1)
      .default(0)
      .describe("The chance of failing, 0 to 1. Default 0."),
    seed: z.int().optional().describe("The same seed gives the same wait and outcome."),
  }),
  outputSchema: z.object({ serverTime: z.string(), delayMs: z.number() }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ delayMs: 1000 }],
  async handler({ delayMs: mean, distribution, failureRate, seed }, { signal, progress }) {
    // Hashing the seed produces three numbers in [0, 1) that are the same on every host.
    const bytes = createHash("sha256")
      .update(String(seed ?? Math.random()))
      .digest();
    const [u = 0, v = 0, failureRoll = 0] = [0, 4, 8].map((at) => bytes.readUInt32BE(at) / 2 ** 32);
    const factor = {
      fixed: 1,
      uniform: 2 * u,
      normal: 1 + (Math.sqrt(-2 * Math.log(1 - u)) * Math.cos(2 * Math.PI * v)) / 4,
      exponential: -Math.log(1 - u),
    }[distribution];
    const delayMs = Math.min(MAX_DELAY_MS, Math.max(0, Math.round(mean * factor)));

    const started = performance.now();
    for (let waited = 0; waited < delayMs; waited = Math.floor(performance.now() - started)) {
      await progress(waited, delayMs);
      await sleep(Math.min(250, delayMs - waited + 1), undefined, { signal });
    }
    if (failureRoll < failureRate) {
      throw new ToolError(`Failed on purpose after ${delayMs} ms.`, {
        hint: "Retry, or lower failureRate.",
      });
    }
    return { serverTime: new Date().toISOString(), delayMs };
  },
});
