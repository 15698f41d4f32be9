import { z } from "@next-mcp-starter/core";

// Tool files import these schemas at startup. The heavier modules in this folder load on first use.

export const moment = z.object({
  iso: z.string(),
  timezone: z.string(),
  unix: z.number().describe("Seconds."),
  weekday: z.string(),
  isDst: z.boolean(),
});

export const notes = z.array(z.string()).describe("What was assumed or adjusted.");

/** Clients see a string in the schema, but a number is accepted too. */
export const textOrNumber = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string().max(200),
);

/** Because of `min(1)`, an empty string in an optional field counts as omitted. */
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
