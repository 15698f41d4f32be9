import { definePrompt, z } from "@next-mcp-starter/core";

export const planMeeting = definePrompt({
  name: "plan_meeting",
  title: "Plan a meeting",
  description: "Find a meeting time that suits people in several time zones.",
  argsSchema: z.object({
    zones: z.string().min(1).describe("The zones or cities of the people, separated by commas."),
    date: z.string().min(1).default("the next working day").describe("The day to meet."),
    duration: z.string().min(1).default("1 hour").describe("How long the meeting is."),
  }),
  handler: ({ zones, date, duration }) =>
    `Plan a meeting of ${duration} on ${date} for people in: ${zones}. ` +
    "Check each candidate with convert_time, because clocks change on different dates. " +
    "Offer up to three slots in a table, with everyone's local date and time. " +
    "Prefer 09:00 to 17:00 for all, and say who would be outside those hours.",
});
