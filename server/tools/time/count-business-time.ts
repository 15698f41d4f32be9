import { defineTool, z } from "@next-mcp-starter/core";
import { daysOff, notes, time, timezone, word } from "../../time/fields";

const day = word.optional();

export const countBusinessTime = defineTool({
  name: "count_business_time",
  title: "Count business time",
  description:
    "Count working days and hours between two dates. Both dates count. It knows no public holidays: pass them.",
  inputSchema: z.object({
    start: time("The start"),
    end: time("The end, where a date alone includes that whole day"),
    timezone,
    ...daysOff,
    opens: word.optional().describe("Default 09:00."),
    closes: word.optional().describe("Default 17:00."),
    schedule: z
      .object({
        monday: day,
        tuesday: day,
        wednesday: day,
        thursday: day,
        friday: day,
        saturday: day,
        sunday: day,
      })
      .optional()
      .describe('Hours for days that differ: {"friday": "09:00-13:00", "monday": "closed"}.'),
  }),
  outputSchema: z.object({ businessDays: z.number(), businessHours: z.number(), notes }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ start: "2025-01-01", end: "2025-01-31", holidays: ["2025-01-01", "2025-01-20"] }],
  async handler({ start, end, timezone, ...rules }) {
    const { countBusiness, openClock } = await import("../../time");
    const clock = openClock(timezone);
    return { ...countBusiness(start, end, rules, clock), notes: clock.notes };
  },
});
