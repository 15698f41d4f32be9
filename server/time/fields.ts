import { z } from "@next-mcp-starter/core";

// Tool files import only this at start-up. The modules beside it load on a tool's first call.

export const moment = z.object({
  iso: z.string(),
  timezone: z.string(),
  unix: z.number().describe("Seconds."),
  weekday: z.string(),
  isDst: z.boolean(),
});

export const notes = z.array(z.string()).describe("What was assumed or adjusted.");

/** Published as text, and also takes a number. */
export const textOrNumber = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string().max(200),
);

/** Because of `min(1)`, an optional one that is `""` counts as left out. */
export const word = z.string().min(1).max(200);

export const time = (what: string): typeof textOrNumber =>
  textOrNumber.describe(`${what}: ISO 8601, Unix time, or words such as "tomorrow 9am".`);

export const zone = (what: string): z.ZodString =>
  z.string().max(100).describe(`${what}: an IANA name such as Asia/Tokyo, or an offset.`);

export const timezone = zone("The zone to work in, by default the server's").optional();

export const daysOff = {
  holidays: z
    .array(textOrNumber)
    .max(2000)
    .optional()
    .describe("Dates that are not worked, up to 2000."),
  weekend: z
    .array(textOrNumber)
    .max(14)
    .optional()
    .describe("Day names. Default Saturday and Sunday."),
};
