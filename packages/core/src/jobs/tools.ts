// Exposes jobs as ordinary tools, for clients without the tasks extension.
import { setTimeout as sleep } from "node:timers/promises";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import {
  accessTo,
  type Context,
  defineTool,
  Failure,
  JOB_TOOL_KEY,
  log,
  ToolError,
} from "../index.ts";
import { ownerOf } from "../store/index.ts";
import { STORE_UNAVAILABLE } from "./follow.ts";
import { getPollInterval, JobStore } from "./job-store.ts";
import { failureOf, isOnlyData, type Job, resultOf } from "./record.ts";
import { describeProgress } from "./tasks.ts";

/** Returns a completed job's result, or rethrows the error that the tool threw. */
export function outcomeOf(job: Job): CallToolResult {
  const failure = failureOf(job);
  if (failure) throw failure;
  return resultOf(job);
}

export function describe(job: Job): CallToolResult {
  const { id: jobId, status, progress, error } = job;
  // `readJob` in follow.ts parses this wording for the playground, views and the smoke test.
  const advice = status === "working" && "Call get_job with this jobId for its result.";
  const lines = [`Job ${jobId} is ${status}.`, describeProgress(job), error?.message ?? advice];
  const result: CallToolResult =
    status === "completed"
      ? outcomeOf(job)
      : { content: [{ type: "text", text: lines.filter(Boolean).join("\n") }] };
  if (result.isError) return result;
  // Some clients read only the structured content, so it repeats everything in `content`.
  const parts = isOnlyData(result) ? [] : result.content;
  const texts = parts.flatMap((part) => (part.type === "text" ? part.text : []));
  const others = parts.filter((part) => part.type !== "text");
  const structuredContent = {
    ...{ jobId, status, progress, result: result.structuredContent },
    text: texts.length > 0 ? texts.join("\n") : undefined,
    content: others.length > 0 ? others : undefined,
  };
  return { ...result, structuredContent };
}

/** Names the tool that started the job, so that an `aroundCall` hook can tell whose result it is. */
function describeWithTool(job: Job): CallToolResult {
  const _meta = { ...job.result?._meta, [JOB_TOOL_KEY]: job.tool };
  const failure = failureOf(job, { _meta });
  if (failure) throw failure;
  return { ...describe(job), _meta };
}

/** Returns the job, provided that this caller may still call the tool that started it. */
async function find(jobs: JobStore, id: string, context: Context): Promise<Job> {
  const job = await jobs.read(id).catch((error) => {
    log("error", { requestId: context.requestId, message: STORE_UNAVAILABLE, error });
    throw new Failure("internal_error", STORE_UNAVAILABLE, {
      hint: "The job may still be running. Try again with the same jobId.",
    });
  });
  const access = job?.tool ? await accessTo(job.tool, context) : "granted";
  if (access === "lacks_scope") {
    const hint = "Sign in again, and grant it.";
    throw new ToolError(`The token lacks a scope of ${job?.tool}, which started that job.`, {
      hint,
    });
  }
  if (job && access === "granted") return job;
  throw new ToolError("That job does not exist.", { hint: "A job is kept for a day." });
}

const jobId = z.string().trim().describe("The id returned by the tool that started the job.");

/** The `get_job` tool. It waits up to 20 seconds, then returns a job's result or its progress. */
export const getJob = defineTool({
  name: "get_job",
  title: "Get a job",
  description: "Wait up to 20 s for a job to end, and get its result or its progress so far.",
  inputSchema: { jobId, waitSeconds: z.number().min(0).max(20).default(20) },
  annotations: { readOnlyHint: true, openWorldHint: false },
  async handler({ jobId, waitSeconds }, context) {
    const jobs = new JobStore(ownerOf(context.caller, "Jobs"));
    const until = performance.now() + waitSeconds * 1000;
    for (;;) {
      const job = await find(jobs, jobId, context);
      const remainingMs = until - performance.now();
      if (job.status !== "working" || remainingMs < 100) return describeWithTool(job);
      if (job.progress)
        await context.progress(job.progress.done, job.progress.total, job.progress.message);
      const pause = getPollInterval((await jobs.now()) - job.createdAt, 7000);
      await sleep(Math.min(pause, remainingMs), undefined, { signal: context.signal });
    }
  },
});

/** The `cancel_job` tool. It stops a job, but does not undo the work that is already done. */
export const cancelJob = defineTool({
  name: "cancel_job",
  title: "Cancel a job",
  description: "Stop a job. What it has done so far is not undone.",
  inputSchema: { jobId },
  annotations: { idempotentHint: true, openWorldHint: false },
  async handler({ jobId }, context) {
    const jobs = new JobStore(ownerOf(context.caller, "Jobs"));
    const { status } = await jobs.cancel(await find(jobs, jobId, context));
    return { jobId, status };
  },
});
