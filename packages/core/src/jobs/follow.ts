// Client-side polling for a tool that may be a job. The playground, views and tests use it.
import type { CallToolResult } from "@modelcontextprotocol/server";

type Call = (name: string, args: Record<string, unknown>) => Promise<CallToolResult>;

export interface RunningJob {
  jobId: string;
  /** The job's progress as text, such as "3 of 12: March". */
  progress: string;
}

/** The `_meta` key under which `get_job` names the tool that started the job. */
export const JOB_TOOL_KEY = "next-mcp-starter/job-tool";
/** The start of `get_job`'s error message when the store is unavailable. */
export const STORE_UNAVAILABLE = "The job store is not answering.";

const JOB_ID = /^[\da-f]{1,16}-[\da-f-]{36}$/;
const RETRY_MS = 1000;
const GIVE_UP_MS = 60_000;

function firstText({ content }: Partial<CallToolResult>): string {
  return content?.[0]?.type === "text" ? content[0].text : "";
}

/**
 * Reads the job that a result describes, if any. It also parses the text, because some hosts drop
 * the structured content.
 */
function readJob(result: Partial<CallToolResult>): (RunningJob & { status: string }) | undefined {
  const { jobId, status, text } = Object(result.structuredContent);
  const isStructured = JOB_ID.test(jobId) && typeof status === "string";
  const [, idInText, statusInText = "", progress = ""] =
    /^Job (\S+) is (\w+)\.(?:\n(.*?)\n?Call get_job with)?/s.exec(
      isStructured ? String(text) : firstText(result),
    ) ?? [];
  if (isStructured) return { jobId, status, progress };
  const isInText = result.structuredContent === undefined && JOB_ID.test(idInText ?? "");
  return isInText && idInText ? { jobId: idInText, status: statusInText, progress } : undefined;
}

/**
 * Polls a job until it ends, and returns the result that a plain tool would have returned. A result
 * that is not a running job is returned unchanged.
 */
export async function followJob(
  first: CallToolResult,
  call: Call,
  onProgress: (job: RunningJob) => void = () => {},
): Promise<CallToolResult> {
  let result = first;
  let job = readJob(first);
  if (job?.status !== "working") return first;
  const { jobId } = job;
  for (; job?.status === "working"; job = readJob(result)) {
    onProgress(job);
    result = await poll(jobId, call);
  }
  const { structuredContent, _meta: { [JOB_TOOL_KEY]: _tool, ...meta } = {}, ...fields } = result;
  const rest = Object.keys(meta).length > 0 ? { ...fields, _meta: meta } : fields;
  if (job?.jobId === jobId && job.status !== "completed") return { ...rest, isError: true };
  const data = Object(structuredContent).result;
  return data === undefined ? rest : { ...rest, structuredContent: data };
}

/** Retries a failed poll, because the job keeps running while the network or the store is down. */
async function poll(jobId: string, call: Call): Promise<CallToolResult> {
  const deadline = Date.now() + GIVE_UP_MS;
  for (;;) {
    let problem: string;
    try {
      const result = await call("get_job", { jobId, waitSeconds: 2 });
      problem = firstText(result);
      if (!result.isError || !problem.startsWith(STORE_UNAVAILABLE)) return result;
    } catch (error) {
      problem = (error as Error).message;
    }
    if (Date.now() > deadline) {
      const text = `Could not read job ${jobId}, which may still be running. ${problem}`;
      return { isError: true, content: [{ type: "text", text }] };
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
