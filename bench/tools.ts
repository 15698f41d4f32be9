import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";

/** The same tools for every contender, with their schemas built anew on each call of this. */
export function benchTools(count = 20) {
  return Array.from({ length: count }, (_, index) => ({
    name: ["echo", "wait"][index] ?? `tool_${index}`,
    description: "Send a message back, to measure the cost of a call.",
    inputSchema: z.object({
      message: z.string().describe("The text to send back."),
      times: z.number().optional().describe("An optional number."),
      tone: z.enum(["plain", "loud"]).optional().describe("An optional choice."),
    }),
    run: index === 1 ? () => sleep(200, "Waited") : ({ message }) => `Tool echo: ${message}`,
  }));
}

export const asResult = (run) => async (args) => ({
  content: [{ type: "text", text: await run(args) }],
});
