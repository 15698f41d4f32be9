import type { CallToolResult } from "@modelcontextprotocol/server";
import { followJob } from "../jobs/follow.ts";
import type { Connection } from "./clients.ts";

/** One more look at a job takes 2 s, and cancelling it a moment. */
const SPARE_MS = 3000;

export function asErrorResult(error: Error): Record<string, unknown> {
  return { isError: true, content: [{ type: "text", text: error.message }] };
}

/** A job's own result, or any other as it is. A job that would outlast `until` is cancelled. */
export async function waitForJobResult(
  first: Record<string, unknown>,
  call: Connection["call"],
  until: number,
): Promise<Record<string, unknown> | undefined> {
  let isLate = false;
  const result = await followJob(first as CallToolResult, async (name, args) => {
    isLate = performance.now() + SPARE_MS > until;
    const answer = isLate ? call("cancel_job", { jobId: args.jobId }) : call(name, args);
    // A failed request is a finding here, so it is not tried again.
    return (await answer.catch(asErrorResult)) as CallToolResult;
  });
  return isLate ? undefined : result;
}
