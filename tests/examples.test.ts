import { test } from "vitest";
import { planMeeting } from "@/server/prompts/plan-meeting";
import { echo } from "@/server/tools/echo";
import { getServerTime } from "@/server/tools/get-server-time";
import { getSlowTime } from "@/server/tools/get-slow-time";
import { addTime } from "@/server/tools/time/add-time";
import { convertTime } from "@/server/tools/time/convert-time";
import { countBusinessTime } from "@/server/tools/time/count-business-time";
import { formatTime } from "@/server/tools/time/format-time";
import { nextOccurrence } from "@/server/tools/time/next-occurrence";
import { timeBetween } from "@/server/tools/time/time-between";
import { worldClock } from "@/server/tools/world-clock/world-clock";
import { expectNoWarning, expectPortable } from "@/tests/support/portable";

test("the examples give no warning, and keep to what every client accepts", () => {
  const time = [addTime, convertTime, countBusinessTime, formatTime, nextOccurrence, timeBetween];
  const tools = [echo, getServerTime, getSlowTime, worldClock, ...time].map((tool) => tool.listing);
  expectNoWarning("next-mcp-starter", tools);
  const schemas = tools.flatMap((tool) => [tool.inputSchema, tool.outputSchema ?? {}]);
  for (const schema of [...schemas, planMeeting.argsSchema]) expectPortable(schema);
});
