import { defineTool, env, ToolError, z } from "@next-mcp-starter/core";
import { hostZone, momentAt, readOffset } from "../time/moment";

export const getServerTime = defineTool({
  name: "get_server_time",
  title: "Get server time",
  description: "Get the current date and time, in UTC and in a time zone.",
  inputSchema: { timezone: z.string().optional().describe("Such as Asia/Tokyo or +05:30.") },
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ timezone: "Asia/Tokyo" }, {}],
  handler(args) {
    const given = args.timezone?.trim() || env().DEFAULT_TIMEZONE;
    const what = args.timezone?.trim() ? "That" : "The server's DEFAULT_TIMEZONE";
    const timezone = given ? (readOffset(given) ?? checkZone(given, what)) : hostZone();
    const timestamp = Date.now();
    const local = momentAt(timestamp - (timestamp % 1000), timezone);
    return { serverTime: new Date(timestamp).toISOString(), timezone, timestamp, local };
  },
});

/** Abbreviations are refused, because `Intl` reads BST as Dhaka and EST as Panama. */
function checkZone(name: string, what: string): string {
  try {
    new Intl.DateTimeFormat("en", { timeZone: /\/|^[CEW]ET$/i.test(name) ? name : "" });
    return name;
  } catch {
    throw new ToolError(`${what} is not a time zone.`, { hint: "Use a name such as Asia/Tokyo." });
  }
}
