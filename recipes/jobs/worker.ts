import { setTimeout as sleep } from "node:timers/promises";
import { isInputRequiredResult, ProtocolError } from "@modelcontextprotocol/server";
import { clip, log, type Work } from "@/lib/mcp";
import { DEAD_MS, type Job, type Jobs } from "./records";

export type RequestRecord = Parameters<Work>[0];

const BEAT_MS = 2000;
const MAX_RESULT_BYTES = 1_000_000;

type Ending = Pick<Job, "status" | "result" | "error">;

/** Runs the tool once, apart from its request, and keeps the job's record. It never rejects. */
export async function work(
  tool: string,
  task: Work,
  request: RequestRecord,
  jobs: Jobs,
  job: Job,
): Promise<void> {
  const stop = new AbortController();
  const note = (error: unknown): void =>
    log("error", { requestId: request.requestId, tool, jobId: job.id, error });
  let { progress, updatedAt } = job;
  let ending: Ending | undefined;
  const running = task({
    ...request,
    signal: stop.signal,
    async progress(done, total, text) {
      const message = text && clip(text, 500);
      progress = { done, total, message };
    },
    // The request's own line has been written by now.
    report: (_outcome, cause) => cause === undefined || note(cause),
  })
    .then(fromResult, fromError)
    .then((outcome) => {
      ending = outcome;
    });

  // Once it has been silent for too long, others have read it as failed, and so it must stay.
  const isLate = (): boolean => Date.now() - updatedAt > DEAD_MS - 2 * BEAT_MS;
  while (!isLate()) {
    await Promise.race([running, sleep(BEAT_MS)]);
    try {
      if (!(await jobs.hasPlace(job.id)) || isLate()) break;
      const next = { ...job, ...ending, progress, updatedAt: Date.now() };
      await jobs.save(next);
      if (next.status !== "working") return;
      updatedAt = next.updatedAt;
    } catch (error) {
      note(error);
      await sleep(BEAT_MS);
    }
  }
  stop.abort();
}

function fromResult(result: Awaited<ReturnType<Work>>): Ending {
  if (isInputRequiredResult(result)) return toolError("A job cannot ask the user for input.");
  if (Buffer.byteLength(JSON.stringify(result)) <= MAX_RESULT_BYTES)
    return { status: "completed", result };
  return toolError("The work was done, but its result is over 1 MB and was not kept.");
}

/** A call rejects only with what is safe to show. */
function fromError(error: Error & { text?: string }): Ending {
  if (!(error instanceof ProtocolError)) return toolError(error.text ?? error.message);
  const { code, message, data } = error;
  return { status: "failed", error: { code, message, data } };
}

function toolError(text: string): Ending {
  return { status: "completed", result: { isError: true, content: [{ type: "text", text }] } };
}
