import { defineResource } from "@next-mcp-starter/core";

export const zoneList = defineResource({
  uri: "time://zones",
  name: "time_zones",
  title: "Time zones",
  description: "The IANA time zone names.",
  mimeType: "application/json",
  async handler() {
    const { ZONE_NAMES } = await import("../time");
    return JSON.stringify(ZONE_NAMES);
  },
});
