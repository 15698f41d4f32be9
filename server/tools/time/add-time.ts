import { defineTool, z } from "@next-mcp-starter/core";
import { daysOff, moment, notes, time, timezone } from "../../time/fields";

export const addTime = defineTool({
  name: "add_time",
  title: "Add time",
  description:
    "Add a duration to a time, or subtract one. Days and longer keep the wall clock; hours and shorter are exact.",
  inputSchema: z.object({
    time: time("The start, by default now").optional(),
    duration: z
      .string()
      .max(200)
      .describe('ISO 8601 or words: P1M, -PT90M, "2 hours 30 minutes", "5 business days".'),
    timezone,
    ...daysOff,
  }),
  outputSchema: z.object({ start: moment, result: moment, notes }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ time: "2027-01-31 09:00", duration: "1 month", timezone: "Europe/London" }],
  async handler({ time, duration, timezone, ...rules }) {
    const { addBusinessDays, addDuration, openClock, readDuration, readTime, toMoment } =
      await import("../../time");
    const clock = openClock(timezone);
    const start = readTime(time, clock).at;
    const plain = duration.replace(/(business|working|work)[ -]?(?=days?\b)/i, "");
    if (plain === duration && (rules.holidays?.length || rules.weekend?.length)) {
      clock.notes.push("holidays and weekend were not used: they apply only to business days.");
    }
    const result =
      plain === duration
        ? addDuration(start, readDuration(duration), clock)
        : addBusinessDays(start, readDuration(plain), rules, clock);
    return { start: toMoment(start), result: toMoment(result), notes: clock.notes };
  },
});
