import type { CallToolResult } from "@modelcontextprotocol/server";
import { followJob } from "../jobs/follow.ts";
import type { Connection } from "./clients.ts";

/** One more poll takes 2 seconds, and canceling the job takes a moment longer. */
const SPARE_MS = 3000;

export function asErrorResult(error: Error): Record<string, unknown> {
  return { isError: true, content: [{ type: "text", text: error.message }] };
}

/**
 * Waits for a job's result, and returns any other result unchanged. If the job would run past
 * `until`, this cancels it and returns undefined.
 */
export async function waitForJobResult(
  first: Record<string, unknown>,
  call: Connection["call"],
  until: number,
): Promise<Record<string, unknown> | undefined> {
  let isLate = false;
  const result = await followJob(first as CallToolResult, async (name, args) => {
    isLate = performance.now() + SPARE_MS > until;
    const answer = isLate ? call("cancel_job", { jobId: args.jobId }) : call(name, args);
    // The smoke test should report a failed request, so it becomes an error result and is not
    // retried.
    return (await answer.catch(asErrorResult)) as CallToolResult;
  });
  return isLate ? undefined : result;
}
