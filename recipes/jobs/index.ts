import { setTimeout as sleep } from "node:timers/promises";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { declaresTasksExtension } from "@modelcontextprotocol/server/ext/tasks";
import { z } from "zod/v4";
import { asTask, type Context, defineTool, ToolError, type Work } from "@/lib/mcp";
import { ownerOf } from "../store";
import { checkDuration } from "./duration";
import { type Job, Jobs } from "./records";
import { describeProgress, jobsExtension, toTask } from "./tasks";
import { type RequestRecord, work } from "./worker";

export { jobsExtension };

/** Fits under the 300 s that every plan of Vercel allows. */
const DEFAULT_TIMEOUT_MS = 290_000;
/** How long a client without tasks is kept waiting: by the job's own tool, and by `get_job`. */
const FIRST_WAIT_MS = 3000;
const LATER_WAIT_MS = 20_000;

/** Takes what `defineTool` takes. The handler may run for minutes, after the call has been answered. */
export const defineJob: typeof defineTool = (definition) => {
  const { name, timeoutMs = DEFAULT_TIMEOUT_MS } = definition;
  const tool = defineTool({ ...definition, timeoutMs });
  checkDuration(name, timeoutMs);
  const { scopes, allow, resources, readArguments } = tool;
  return {
    name,
    scopes,
    allow,
    resources,
    readArguments,
    // A job's id would not fit the output schema. The result is checked against it all the same.
    get listing() {
      return { ...tool.listing, outputSchema: undefined };
    },
    call: (args, request) => tool.call(args, request, (task) => start(name, task, request)),
  };
};

async function start(name: string, task: Work, request: RequestRecord): Promise<CallToolResult> {
  const jobs = new Jobs(ownerOf(request.caller, "Jobs"));
  const job = await jobs.create();
  const working = work(name, task, request, jobs, job);
  // Over stdio there is no Next, and the process lives on by itself.
  if (process.env.NEXT_RUNTIME) (await import("next/server")).after(working);
  const { sdk } = request;
  if (sdk && declaresTasksExtension(sdk) && request.server.extensions?.includes(jobsExtension)) {
    return asTask({ resultType: "task", ...toTask(job) });
  }
  await Promise.race([working, sleep(FIRST_WAIT_MS)]);
  const now = await jobs.read(job.id).catch(() => undefined);
  return now?.result ?? describe(now ?? job);
}

function describe(job: Job): CallToolResult {
  const { id: jobId, status, progress, result, error } = job;
  if (result?.isError) return result;
  const advice = status === "working" && "Call get_job with this jobId for its result.";
  const facts = [`Job ${jobId} is ${status}.`, describeProgress(job), error?.message ?? advice];
  const content = result?.content ?? [{ type: "text", text: facts.filter(Boolean).join("\n") }];
  // Some clients show the model only this, so it says all that the content does.
  const texts = content.flatMap((part) => (part.type === "text" ? part.text : []));
  const data = result?.structuredContent;
  const text = data === undefined ? texts.join("\n") : undefined;
  return { ...result, content, structuredContent: { jobId, status, progress, result: data, text } };
}

function jobsOf({ caller }: Context): Jobs {
  return new Jobs(ownerOf(caller, "Jobs"));
}

function found(job: Job | undefined): Job {
  if (job) return job;
  throw new ToolError("That job does not exist.", { hint: "A job is kept for a day." });
}

const inputSchema = { jobId: z.string().trim().describe("As the tool that started it gave it.") };

export const getJob = defineTool({
  name: "get_job",
  title: "Get a job",
  description: "Wait up to 20 s for a job to end, and get its result or its progress so far.",
  inputSchema,
  annotations: { readOnlyHint: true, openWorldHint: false },
  async handler({ jobId }, context) {
    const deadline = Date.now() + LATER_WAIT_MS;
    for (;;) {
      const job = found(await jobsOf(context).read(jobId));
      if (job.status !== "working" || Date.now() >= deadline) return describe(job);
      if (job.progress)
        await context.progress(job.progress.done, job.progress.total, job.progress.message);
      await sleep(500, undefined, { signal: context.signal });
    }
  },
});

export const cancelJob = defineTool({
  name: "cancel_job",
  title: "Cancel a job",
  description: "Stop a job. What it has done so far is not undone.",
  inputSchema,
  annotations: { idempotentHint: true, openWorldHint: false },
  handler: async ({ jobId }, context) => ({
    jobId,
    status: found(await jobsOf(context).cancel(jobId)).status,
  }),
});

export const jobsTools = [getJob, cancelJob];
