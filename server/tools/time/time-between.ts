import { defineTool, z } from "@next-mcp-starter/core";
import { moment, notes, time, timezone } from "../../time/fields";

const n = z.number();

export const timeBetween = defineTool({
  name: "time_between",
  title: "Time between",
  description:
    "Measure the time between two times, until one, or since one. Negative if the end is earlier.",
  inputSchema: z.object({
    start: time("The start, by default now").optional(),
    end: time("The end, by default now").optional(),
    timezone,
  }),
  outputSchema: z.object({
    start: moment,
    end: moment,
    totalSeconds: n,
    calendarDays: n.describe("The difference between the two dates, whatever the times of day."),
    parts: z.object({ years: n, months: n, days: n, hours: n, minutes: n, seconds: n }),
    human: z.string(),
    notes,
  }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ start: "2026-01-01T00:00Z", end: "2026-01-02T01:30Z", timezone: "UTC" }],
  async handler(args) {
    const { openClock, readTime, spanBetween, toMoment } = await import("../../time");
    const clock = openClock(args.timezone);
    const start = readTime(args.start, clock).at;
    const end = readTime(args.end, clock).at;
    return {
      start: toMoment(start),
      end: toMoment(end),
      totalSeconds: (end.epochMilliseconds - start.epochMilliseconds) / 1000,
      calendarDays: start.toPlainDate().until(end.toPlainDate()).days,
      ...spanBetween(start, end),
      notes: clock.notes,
    };
  },
});
