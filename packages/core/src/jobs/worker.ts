import { setTimeout as sleep } from "node:timers/promises";
import { isInputRequiredResult, ProtocolError } from "@modelcontextprotocol/server";
import { clip, Failure, log, type Work } from "../index.ts";
import { getPollInterval, type JobStore } from "./job-store.ts";
import { isOnlyData, type Job } from "./record.ts";

export type RequestRecord = Parameters<Work>[0];

const RETRY_MS = 1000;
/** `get_job` sends it twice, and Vercel takes no answer of over 4.5 MB. */
const MAX_RESULT_BYTES = 2_000_000;

type Ending = Pick<Job, "status" | "result" | "failure" | "error">;

/** Runs the tool once, apart from its request, and keeps the job's record. It never rejects. */
export async function work(
  task: Work,
  request: RequestRecord,
  jobs: JobStore,
  job: Job,
): Promise<void> {
  const started = Date.now();
  const timeLeft = (): number => started + (job.deadline ?? 0) - job.createdAt - Date.now();
  const note = (level: "warn" | "error", fields: object): void =>
    log(
      level,
      { requestId: request.requestId, tool: job.tool, jobId: job.id, ...fields },
      request.token,
    );

  let isStoreAway = false;
  /** Gives nothing if the store fails. */
  async function attempt<T>(step: () => Promise<T>): Promise<T | undefined> {
    try {
      const answer = await step();
      isStoreAway = false;
      return answer;
    } catch (error) {
      if (!isStoreAway) note("warn", { message: "The store of jobs failed. Trying again.", error });
      isStoreAway = true;
      return undefined;
    }
  }
  async function retry<T>(step: () => Promise<T>): Promise<T | undefined> {
    for (;;) {
      const answer = await attempt(step);
      if (!isStoreAway || timeLeft() < RETRY_MS) return answer;
      await sleep(RETRY_MS);
    }
  }

  const stop = new AbortController();
  let { progress } = job;
  let handler: Promise<unknown> = Promise.resolve();
  const ending = task({
    ...request,
    signal: stop.signal,
    async progress(done, total, text) {
      progress = { done, total, message: text && clip(text, 500) };
    },
    onHandler(running) {
      handler = running.catch(() => {});
    },
    // The request's own line has been written by now.
    report: (_outcome, error) => error === undefined || note("error", { error }),
  }).then(fromResult, fromError);

  const pause = (): Promise<undefined> =>
    sleep(isStoreAway ? RETRY_MS : getPollInterval(Date.now() - started), undefined, {
      ref: false,
    });
  while (!(await Promise.race([ending, pause()]))) {
    if ((await attempt(() => jobs.heartbeat({ ...job, progress }))) === false) stop.abort();
  }
  const ours = await ending;
  if (!stop.signal.aborted) {
    const held = await retry(() => jobs.end({ ...job, progress, ...ours }));
    const isLost = !held || (held.status === "failed" && ours.status !== "failed");
    if (isLost)
      note("error", { message: "The job's result could not be stored in time, and is lost." });
  }
  // A handler that ignores its signal still counts as running.
  await Promise.race([handler, sleep(Math.max(0, timeLeft()), undefined, { ref: false })]);
  await retry(() => jobs.release(job.id));
}

function fromResult(whole: Awaited<ReturnType<Work>>): Ending {
  if (isInputRequiredResult(whole)) return toolError("A job cannot ask the user for input.");
  const result = isOnlyData(whole) ? { ...whole, content: undefined } : whole;
  if (Buffer.byteLength(JSON.stringify(result)) <= MAX_RESULT_BYTES)
    return { status: "completed", result };
  return toolError("The work was done, but its result is over 2 MB and was not kept.");
}

/** A call rejects only with what is safe to show. */
function fromError(error: Error): Ending {
  if (error instanceof ProtocolError) {
    const { code, message, data } = error;
    return { status: "failed", error: { code, message, data } };
  }
  if (!(error instanceof Failure)) return toolError(error.message);
  const { code, message, hint } = error;
  return { status: "completed", failure: { code, message, hint } };
}

function toolError(message: string): Ending {
  return { status: "completed", failure: { code: "tool_error", message } };
}
