import { setTimeout as sleep } from "node:timers/promises";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { declaresTasksExtension } from "@modelcontextprotocol/server/ext/tasks";
import { asTask, defineTool, type RequestContext, type Work } from "../index.ts";
import { ownerOf } from "../store/index.ts";
import { checkDuration, SPARE_SECONDS } from "./duration.ts";
import { JobStore } from "./job-store.ts";
import { jobsExtension, toTask } from "./tasks.ts";
import { cancelJob, describe, getJob, outcomeOf } from "./tools.ts";
import { runJob } from "./worker.ts";

export { cancelJob, getJob, jobsExtension };
/** The `get_job` and `cancel_job` tools. Add them to `tools` in a server that has jobs. */
export const jobsTools = [getJob, cancelJob];

/** Stays under the 300 seconds that every Vercel plan allows. */
const DEFAULT_TIMEOUT_MS = 290_000;
/** How long a client without the tasks extension waits for a result before it gets the job's ID. */
const FIRST_WAIT_MS = 3000;

/**
 * Defines a tool whose handler may keep running for minutes after the call has returned. It takes
 * the same options as `defineTool`. Clients get the result with `get_job` or the tasks extension.
 * On Vercel, each route that calls tools needs a `maxDuration` of at least the job's timeout plus
 * 10 seconds.
 *
 * @example
 * ```ts
 * import { setTimeout as sleep } from "node:timers/promises";
 * import { defineServer, z } from "@next-mcp-starter/core";
 * import { defineJob, jobsExtension, jobsTools } from "@next-mcp-starter/core/jobs";
 *
 * const buildReport = defineJob({
 *   name: "build_report",
 *   description: "Build the report for a year.",
 *   inputSchema: z.object({ year: z.int() }),
 *   async handler({ year }, { progress, signal }) {
 *     for (let month = 1; month <= 12; month++) {
 *       await sleep(5000, undefined, { signal });
 *       await progress(month, 12);
 *     }
 *     return `The report for ${year} is ready.`;
 *   },
 * });
 *
 * export const server = defineServer({
 *   name: "reports",
 *   version: "1.0.0",
 *   description: "Builds reports.",
 *   tools: [buildReport, ...jobsTools],
 *   extensions: [jobsExtension],
 * });
 * ```
 */
export const defineJob: typeof defineTool = (definition) => {
  const { name, timeoutMs = DEFAULT_TIMEOUT_MS } = definition;
  const tool = defineTool({ ...definition, timeoutMs });
  checkDuration(name, timeoutMs);
  // Copy the fields by name, because a spread would read `listing` and convert the schemas at
  // startup.
  const { scopes, toolset, aliases, isReadOnly, allow, resources, readArguments } = tool;
  return {
    ...{ name, scopes, toolset, aliases, isReadOnly, allow, resources, readArguments },
    // A job ID would not match the output schema, so none is listed. The result is still validated.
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
  request: RequestContext,
): Promise<CallToolResult> {
  const jobs = new JobStore(ownerOf(request.caller, "Jobs"));
  const job = await jobs.create(name, timeoutMs + SPARE_SECONDS * 1000);
  const running = runJob(task, request, jobs, job);
  // `after` gets a function so that Next applies the job's `revalidateTag`. Over stdio there is no
  // Next.
  if (process.env.NEXT_RUNTIME) (await import("next/server.js")).after(() => running);
  const { sdk } = request;
  if (sdk && declaresTasksExtension(sdk) && request.server.extensions?.includes(jobsExtension)) {
    return asTask({ resultType: "task", ...toTask(job) });
  }
  await Promise.race([running, sleep(FIRST_WAIT_MS)]);
  const latest = (await jobs.read(job.id).catch(() => undefined)) ?? job;
  return latest.status === "completed" ? outcomeOf(latest) : describe(latest);
}
