import { z } from "zod";
import { defineTool } from "@/lib/mcp";
import { moment, notes, time, timezone } from "../../time/fields";

export const addTime = defineTool({
  name: "add_time",
  title: "Add time",
  description:
    "Add a duration to a time, or subtract one. Days and longer keep the wall clock; hours and shorter are exact.",
  inputSchema: z.object({
    time: time("The start, by default now").optional(),
    duration: z.string().max(200).describe('ISO 8601 or words: P1M, -PT90M, "2 hours 30 minutes".'),
    timezone,
  }),
  outputSchema: z.object({ start: moment, result: moment, notes }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ time: "2027-01-31 09:00", duration: "1 month", timezone: "Europe/London" }],
  async handler({ time, duration, timezone }) {
    const { addDuration, openClock, readDuration, readTime, toMoment } = await import("../../time");
    const clock = openClock(timezone);
    const start = readTime(time, clock).at;
    const result = addDuration(start, readDuration(duration), clock);
    return { start: toMoment(start), result: toMoment(result), notes: clock.notes };
  },
});
