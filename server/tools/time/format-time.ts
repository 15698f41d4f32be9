import { defineTool, z } from "@next-mcp-starter/core";
import { notes, time, timezone, word } from "../../time/fields";

export const formatTime = defineTool({
  name: "format_time",
  title: "Format time",
  description: "Write a time out for people or machines, in any locale.",
  inputSchema: z.object({
    time: time("The time, by default now").optional(),
    style: z
      .enum(["iso", "unix", "human", "relative", "calendar", "custom"])
      .describe('relative is like "in 3 days", and calendar like "tomorrow, 9:00 AM".'),
    pattern: word.optional().describe("For custom: yyyy-MM-dd HH:mm, or YYYY-MM-DD HH:mm."),
    locale: word.default("en-US").describe("A tag such as de-DE. Default en-US."),
    timezone,
  }),
  outputSchema: z.object({ text: z.string(), notes }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [
    { time: "2027-07-01 09:00", style: "human", locale: "de-DE", timezone: "Europe/Berlin" },
  ],
  async handler({ time, timezone, ...options }) {
    const { format, openClock, readTime } = await import("../../time");
    const clock = openClock(timezone);
    return { text: format(readTime(time, clock).at, options, clock), notes: clock.notes };
  },
});
