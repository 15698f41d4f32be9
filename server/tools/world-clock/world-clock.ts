import { defineTool, z } from "@next-mcp-starter/core";
import { moment, notes, time, zone } from "../../time/fields";

const hour = z.object({
  time: z.string().describe("The local time at which the hour starts."),
  part: z.enum(["work", "day", "night"]),
});

export const worldClock = defineTool({
  name: "world_clock",
  title: "World clock",
  description:
    "Show one time in several zones, and the whole hours of that day when all are at work (09:00 to 17:00, Monday to Friday).",
  inputSchema: z.object({
    zones: z
      .array(zone("A zone"))
      .min(1)
      .max(12)
      .describe("1 to 12 zones or cities. The first sets the day."),
    time: time("The time in the first zone, by default now").optional(),
  }),
  outputSchema: z.object({
    zones: z.array(moment.extend({ hours: z.array(hour) })),
    hours: z.array(z.number()).describe("The start of each hour of that day, in Unix seconds."),
    overlap: z.array(z.number()).describe("Those of the hours when every zone is at work."),
    notes,
  }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [
    { zones: ["Europe/London", "America/New_York", "America/Sao_Paulo"], time: "2027-03-02 15:00" },
  ],
  view: "world-clock",
  async handler({ zones, time }) {
    const { openClock, readTime, readZone, toMoment } = await import("../../time");
    const clock = openClock(zones[0]);
    const { at } = readTime(time, clock);
    const names = new Set([
      clock.zone,
      ...zones.slice(1).map((input) => readZone(input, clock.notes)),
    ]);
    // A day has 23 or 25 hours when the clocks change.
    const starts = Array.from({ length: Math.ceil(at.hoursInDay) }, (_, hours) =>
      at.startOfDay().add({ hours }),
    );
    const rows = [...names].map((name) => ({
      ...toMoment(at.withTimeZone(name)),
      hours: starts.map((start) => describeHour(start.withTimeZone(name))),
    }));
    const hours = starts.map((start) => start.epochMilliseconds / 1000);
    const shared = [...hours.keys()].filter((i) =>
      rows.every((row) => row.hours[i]?.part === "work"),
    );

    const lines = rows.map(({ timezone, weekday, iso, hours }) => {
      const meet = shared.map((i) => hours[i]?.time).join(", ");
      const when = `${timezone}: ${weekday} ${iso.slice(0, 16).replace("T", " ")}.`;
      return meet ? `${when} Shared working hours start at ${meet}.` : when;
    });
    if (shared.length === 0) lines.push("No working hour is shared on that day.");
    return {
      content: [{ type: "text", text: [...lines, ...clock.notes].join("\n") }],
      structuredContent: {
        zones: rows,
        hours,
        overlap: hours.filter((_, i) => shared.includes(i)),
        notes: clock.notes,
      },
    };
  },
});

function describeHour(at: Record<"hour" | "minute" | "dayOfWeek", number>): z.infer<typeof hour> {
  const start = at.hour + at.minute / 60;
  const isWork = at.dayOfWeek <= 5 && start >= 9 && start <= 16;
  return {
    time: [at.hour, at.minute].map((n) => String(n).padStart(2, "0")).join(":"),
    part: isWork ? "work" : start < 7 || start >= 22 ? "night" : "day",
  };
}
