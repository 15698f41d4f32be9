import { defineTool, z } from "@next-mcp-starter/core";
import { moment, notes, textOrNumber, time, timezone, word } from "../../time/fields";

export const nextOccurrence = defineTool({
  name: "next_occurrence",
  title: "Next occurrence",
  description:
    "List the next times that a daily, weekly, monthly or yearly event happens. Omitted parts are taken from the start.",
  inputSchema: z.object({
    pattern: z.enum(["daily", "weekly", "monthly", "yearly"]).describe("How often it happens."),
    from: time("Results come strictly after this, by default now").optional(),
    dayOfWeek: textOrNumber
      .refine(Boolean)
      .optional()
      .describe("For weekly: a name such as Monday."),
    dayOfMonth: z.int().min(1).max(31).optional().describe("For monthly and yearly: 1 to 31."),
    month: z.int().min(1).max(12).optional().describe("For yearly: 1 to 12."),
    time: word.optional().describe("The time of day, such as 09:00."),
    timezone,
    count: z.int().min(1).max(100).default(1).describe("How many, 1 to 100. Default 1."),
  }),
  outputSchema: z.object({ occurrences: z.array(moment), notes }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [
    { pattern: "monthly", dayOfMonth: 31, time: "09:00", timezone: "Europe/Paris", count: 3 },
  ],
  async handler({ from, timezone, ...rule }) {
    const { occurrencesAfter, openClock, readTime, toMoment } = await import("../../time");
    const clock = openClock(timezone);
    const found = occurrencesAfter(readTime(from, clock).at, rule, clock);
    return { occurrences: found.map(toMoment), notes: clock.notes };
  },
});
