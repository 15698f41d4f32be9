import { defineTool, z } from "@next-mcp-starter/core";
import { moment, notes, time, zone } from "../../time/fields";

export const convertTime = defineTool({
  name: "convert_time",
  title: "Convert time",
  description: "Convert a time from one time zone to another.",
  inputSchema: z.object({
    time: time("The time, by default now").optional(),
    from: zone("The zone that the time is in, by default the server's").optional(),
    to: zone("The zone to convert to"),
  }),
  outputSchema: z.object({
    source: moment,
    target: moment,
    offsetDifferenceMinutes: z.number(),
    notes,
  }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ time: "2027-07-01 09:00", from: "America/New_York", to: "Asia/Kathmandu" }],
  async handler({ time, from, to }) {
    const { openClock, readTime, readZone, toMoment } = await import("../../time");
    const clock = openClock(from);
    const notesOnZone = clock.notes.length;
    const { at, ownZone } = readTime(time, clock);
    // If the time includes its own offset, the server's zone is not used, so drop the note about
    // it.
    const embeddedZone = from ? undefined : ownZone;
    if (embeddedZone) clock.notes.splice(0, notesOnZone);
    const source = at.withTimeZone(embeddedZone ?? clock.zone);
    const target = at.withTimeZone(readZone(to, clock.notes));
    return {
      source: toMoment(source),
      target: toMoment(target),
      offsetDifferenceMinutes: (target.offsetNanoseconds - source.offsetNanoseconds) / 60e9,
      notes: clock.notes,
    };
  },
});
