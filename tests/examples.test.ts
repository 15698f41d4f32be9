import { test } from "vitest";
import { expectNoWarning, expectPortable } from "@/tests/support/portable";
import { planMeeting } from "../prompts/plan-meeting";
import { echo } from "./echo";
import { getServerTime } from "./get-server-time";
import { getSlowTime } from "./get-slow-time";
import { addTime } from "./time/add-time";
import { convertTime } from "./time/convert-time";
import { countBusinessTime } from "./time/count-business-time";
import { formatTime } from "./time/format-time";
import { nextOccurrence } from "./time/next-occurrence";
import { timeBetween } from "./time/time-between";
import { worldClock } from "./world-clock/world-clock";

test("the examples give no warning, and keep to what every client accepts", () => {
  const time = [addTime, convertTime, countBusinessTime, formatTime, nextOccurrence, timeBetween];
  const tools = [echo, getServerTime, getSlowTime, worldClock, ...time].map((tool) => tool.listing);
  expectNoWarning("next-mcp-starter", tools);
  const schemas = tools.flatMap((tool) => [tool.inputSchema, tool.outputSchema ?? {}]);
  for (const schema of [...schemas, planMeeting.argsSchema]) expectPortable(schema);
});
