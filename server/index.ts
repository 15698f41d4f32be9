import { defineServer, env } from "@next-mcp-starter/core";
import { planMeeting } from "./prompts/plan-meeting";
import { timeInZone } from "./resources/time-in-zone";
import { zoneList } from "./resources/zone-list";
import { echo } from "./tools/echo";
import { getServerTime } from "./tools/get-server-time";
import { getSlowTime } from "./tools/get-slow-time";
import { addTime } from "./tools/time/add-time";
import { convertTime } from "./tools/time/convert-time";
import { countBusinessTime } from "./tools/time/count-business-time";
import { formatTime } from "./tools/time/format-time";
import { nextOccurrence } from "./tools/time/next-occurrence";
import { timeBetween } from "./tools/time/time-between";
import { worldClock } from "./tools/world-clock/world-clock";

export const server = defineServer({
  name: "next-mcp-starter",
  title: "Next MCP Starter",
  version: "1.0.0",
  description: "Clock, calendar and time zone tools for any MCP client.",
  // Turn this on before a tool can reach your data, so a missing key cannot leave the server open.
  // requireAuth: true,
  icons: [{ src: "/icon.png", mimeType: "image/png", sizes: ["512x512"] }],
  instructions:
    "Use these tools for dates and times instead of working them out. Pass on any notes.",
  tools: [
    // Each tool is one line here.
    echo,
    getServerTime,
    convertTime,
    addTime,
    timeBetween,
    countBusinessTime,
    nextOccurrence,
    formatTime,
    worldClock,
    ...(env().MCP_DIAGNOSTICS ? [getSlowTime] : []),
  ],
  resources: [zoneList, timeInZone],
  prompts: [planMeeting],
});
