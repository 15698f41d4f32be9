import { setTimeout as sleep } from "node:timers/promises";
import { isInputRequiredResult, ProtocolError } from "@modelcontextprotocol/server";
import { clip, Failure, log, type RequestContext, type Work } from "../index.ts";
import { getPollInterval, type JobStore } from "./job-store.ts";
import { isOnlyData, type Job } from "./record.ts";

const RETRY_MS = 1000;
/** `get_job` sends the result twice, and Vercel limits a response to 4.5 MB. */
const MAX_RESULT_BYTES = 2_000_000;

type FinalState = Pick<Job, "status" | "result" | "failure" | "error">;

/**
 * Runs the tool once, detached from its request, and keeps the job record current. Never rejects.
 */
export async function runJob(
  task: Work,
  request: RequestContext,
  jobs: JobStore,
  job: Job,
): Promise<void> {
  const started = Date.now();
  const timeLeft = (): number => started + (job.deadline ?? 0) - job.createdAt - Date.now();
  const logForJob = (level: "warn" | "error", fields: object): void =>
    log(
      level,
      { requestId: request.requestId, tool: job.tool, jobId: job.id, ...fields },
      request.token,
    );

  let isStoreDown = false;
  /** Runs a store operation, and returns undefined if it fails. */
  async function attempt<T>(step: () => Promise<T>): Promise<T | undefined> {
    try {
      const value = await step();
      isStoreDown = false;
      return value;
    } catch (error) {
      if (!isStoreDown)
        logForJob("warn", { message: "The job store failed. Trying again.", error });
      isStoreDown = true;
      return undefined;
    }
  }
  async function retry<T>(step: () => Promise<T>): Promise<T | undefined> {
    for (;;) {
      const value = await attempt(step);
      if (!isStoreDown || timeLeft() < RETRY_MS) return value;
      await sleep(RETRY_MS);
    }
  }

  const stop = new AbortController();
  let { progress } = job;
  let handler: Promise<unknown> = Promise.resolve();
  const pendingState = task({
    ...request,
    signal: stop.signal,
    async progress(done, total, text) {
      progress = { done, total, message: text && clip(text, 500) };
    },
    onHandler(running) {
      handler = running.catch(() => {});
    },
    // The request has already been logged, so an error needs its own log line.
    report: (_outcome, error) => error === undefined || logForJob("error", { error }),
  }).then(fromResult, fromError);

  const pause = (): Promise<undefined> =>
    sleep(isStoreDown ? RETRY_MS : getPollInterval(Date.now() - started), undefined, {
      ref: false,
    });
  while (!(await Promise.race([pendingState, pause()]))) {
    if ((await attempt(() => jobs.heartbeat({ ...job, progress }))) === false) stop.abort();
  }
  const finalState = await pendingState;
  if (!stop.signal.aborted) {
    const stored = await retry(() => jobs.end({ ...job, progress, ...finalState }));
    const isLost = !stored || (stored.status === "failed" && finalState.status !== "failed");
    if (isLost)
      logForJob("error", { message: "The job's result could not be stored in time, and is lost." });
  }
  // A handler that ignores its signal still counts as running.
  await Promise.race([handler, sleep(Math.max(0, timeLeft()), undefined, { ref: false })]);
  await retry(() => jobs.release(job.id));
}

function fromResult(fullResult: Awaited<ReturnType<Work>>): FinalState {
  if (isInputRequiredResult(fullResult)) return toolError("A job cannot ask the user for input.");
  const result = isOnlyData(fullResult) ? { ...fullResult, content: undefined } : fullResult;
  if (Buffer.byteLength(JSON.stringify(result)) <= MAX_RESULT_BYTES)
    return { status: "completed", result };
  return toolError("The work was done, but its result is over 2 MB and was not kept.");
}

/** Converts a rejection to a final state. A call rejects only with errors that are safe to show. */
function fromError(error: Error): FinalState {
  if (error instanceof ProtocolError) {
    const { code, message, data } = error;
    return { status: "failed", error: { code, message, data } };
  }
  if (!(error instanceof Failure)) return toolError(error.message);
  const { code, message, hint } = error;
  return { status: "completed", failure: { code, message, hint } };
}

function toolError(message: string): FinalState {
  return { status: "completed", failure: { code: "tool_error", message } };
}
