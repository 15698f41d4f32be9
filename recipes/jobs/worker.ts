import { setTimeout as sleep } from "node:timers/promises";
import { type CallToolResult, isInputRequiredResult } from "@modelcontextprotocol/server";
import { clip, log, type Tool } from "@/lib/mcp";
import { DEAD_MS, type Job, type Jobs } from "./records";

export type RequestRecord = Parameters<Tool["call"]>[1];

const BEAT_MS = 2000;
const MAX_RESULT_BYTES = 1_000_000;

const failure = (text: string): CallToolResult => ({
  isError: true,
  content: [{ type: "text", text }],
});

/** Runs the tool once, apart from its request, and keeps the job's record. It never rejects. */
export async function work(
  tool: Tool,
  args: unknown,
  request: RequestRecord,
  jobs: Jobs,
  job: Job,
): Promise<void> {
  const stop = new AbortController();
  const note = (error: unknown): void =>
    log("error", { requestId: request.requestId, tool: tool.name, jobId: job.id, error });
  let { progress, updatedAt } = job;
  let result: CallToolResult | undefined;
  const running = tool
    .call(args, {
      ...request,
      signal: stop.signal,
      async progress(done, total, message) {
        progress = {
          done,
          total: Number.isFinite(total) ? total : undefined,
          message: message && clip(message, 500),
        };
      },
      // The request's own line has been written by now.
      report: (_outcome, cause) => cause === undefined || note(cause),
    })
    .then(storable, (error) => failure(error.text ?? error.message))
    .then((outcome) => (result = outcome));

  // Once it has been silent for too long, others have read it as failed, and so it stays.
  while (Date.now() - updatedAt < DEAD_MS - 2 * BEAT_MS) {
    await (result ? undefined : Promise.race([running, sleep(BEAT_MS)]));
    try {
      const isWanted = await jobs.hasPlace(job.id);
      const now = Date.now();
      if (!isWanted || now - updatedAt >= DEAD_MS - BEAT_MS) break;
      const status = result ? "completed" : "working";
      await jobs.save({ ...job, status, updatedAt: now, progress, result });
      if (status === "completed") return;
      updatedAt = now;
    } catch (error) {
      note(error);
      await sleep(BEAT_MS);
    }
  }
  stop.abort();
}

function storable(result: Awaited<ReturnType<Tool["call"]>>): CallToolResult {
  if (isInputRequiredResult(result)) return failure("A job cannot ask the user for input.");
  if (Buffer.byteLength(JSON.stringify(result)) <= MAX_RESULT_BYTES) return result;
  return failure("The work was done, but its result is over 1 MB and was not kept.");
}
