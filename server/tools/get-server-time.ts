import { defineTool, z } from "@next-mcp-starter/core";
import { moment, notes, timezone } from "../time/fields";
import { momentAt } from "../time/moment";

export const getServerTime = defineTool({
  name: "get_server_time",
  title: "Get server time",
  description: "Get the current date and time, in UTC and in a time zone.",
  inputSchema: z.object({ timezone }),
  outputSchema: z.object({
    serverTime: z.string().describe("Now in UTC, as ISO 8601."),
    timezone: z.string(),
    timestamp: z.number().describe("Unix milliseconds."),
    local: moment,
    notes: notes.optional(),
  }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ timezone: "Asia/Tokyo" }, {}],
  async handler({ timezone }) {
    // The module loads on first use, so that other tools start without it.
    const { chooseZone } = await import("../time/zones");
    const notes: string[] = [];
    const zone = chooseZone(timezone, notes);
    const timestamp = Date.now();
    return {
      serverTime: new Date(timestamp).toISOString(),
      timezone: zone,
      timestamp,
      local: momentAt(timestamp - (timestamp % 1000), zone),
      ...(notes.length > 0 && { notes }),
    };
  },
});
