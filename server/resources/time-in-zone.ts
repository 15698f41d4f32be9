import { defineResource } from "@next-mcp-starter/core";

export const timeInZone = defineResource({
  uri: "time://now/{+zone}",
  name: "time_in_zone",
  title: "Time in a zone",
  description: "The current time in one zone, such as time://now/Asia/Tokyo.",
  mimeType: "application/json",
  complete: {
    async zone(typed) {
      const { ZONE_NAMES } = await import("../time");
      const part = typed.trim().toLowerCase().replaceAll(" ", "_");
      return ZONE_NAMES.filter((name) => name.toLowerCase().includes(part));
    },
  },
  async handler({ zone }) {
    const { openClock, toMoment } = await import("../time");
    return JSON.stringify(toMoment(openClock(zone).now));
  },
});
