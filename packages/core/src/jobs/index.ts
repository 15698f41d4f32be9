import { setTimeout as sleep } from "node:timers/promises";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { declaresTasksExtension } from "@modelcontextprotocol/server/ext/tasks";
import { asTask, defineTool, type Work } from "../index.ts";
import { ownerOf } from "../store/index.ts";
import { checkDuration, SPARE_SECONDS } from "./duration.ts";
import { JobStore } from "./job-store.ts";
import { jobsExtension, toTask } from "./tasks.ts";
import { cancelJob, describe, getJob, outcomeOf } from "./tools.ts";
import { type RequestRecord, work } from "./worker.ts";

export { cancelJob, getJob, jobsExtension };
export const jobsTools = [getJob, cancelJob];

/** Fits under the 300 s that every plan of Vercel allows. */
const DEFAULT_TIMEOUT_MS = 290_000;
/** How long a client without tasks is kept waiting before it is given the job's id. */
const FIRST_WAIT_MS = 3000;

/** Takes what `defineTool` takes. The handler may run for minutes, after the call has been answered. */
export const defineJob: typeof defineTool = (definition) => {
  const { name, timeoutMs = DEFAULT_TIMEOUT_MS } = definition;
  const tool = defineTool({ ...definition, timeoutMs });
  checkDuration(name, timeoutMs);
  // Named one by one, as a spread would read the listing, and so the schemas, at start-up.
  const { scopes, toolset, aliases, isReadOnly, allow, resources, readArguments } = tool;
  return {
    ...{ name, scopes, toolset, aliases, isReadOnly, allow, resources, readArguments },
    // A job's id would not fit the output schema. The result is checked against it all the same.
    get listing() {
      return { ...tool.listing, outputSchema: undefined };
    },
    call: (args, request) =>
      request.runsToEnd
        ? tool.call(args, request)
        : tool.call(args, request, (task) => start(name, timeoutMs, task, request)),
  };
};

async function start(
  name: string,
  timeoutMs: number,
  task: Work,
  request: RequestRecord,
): Promise<CallToolResult> {
  const jobs = new JobStore(ownerOf(request.caller, "Jobs"));
  const job = await jobs.create(name, timeoutMs + SPARE_SECONDS * 1000);
  const working = work(task, request, jobs, job);
  // As a function, so that Next carries out the job's `revalidateTag`. Over stdio there is no Next.
  if (process.env.NEXT_RUNTIME) (await import("next/server.js")).after(() => working);
  const { sdk } = request;
  if (sdk && declaresTasksExtension(sdk) && request.server.extensions?.includes(jobsExtension)) {
    return asTask({ resultType: "task", ...toTask(job) });
  }
  await Promise.race([working, sleep(FIRST_WAIT_MS)]);
  const now = (await jobs.read(job.id).catch(() => undefined)) ?? job;
  return now.status === "completed" ? outcomeOf(now) : describe(now);
}
