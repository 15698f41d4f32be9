// For whoever calls a tool that may be a job: the playground, a view, the smoke test and the tests.
import type { CallToolResult } from "@modelcontextprotocol/server";

type Call = (name: string, args: Record<string, unknown>) => Promise<CallToolResult>;

export interface Running {
  jobId: string;
  /** As in "3 of 12: March". */
  progress: string;
}

/** The `_meta` key under which `get_job` names the tool that started the job. */
export const JOB_TOOL_KEY = "next-mcp-starter/job-tool";
/** How `get_job` starts its error when the store did not answer. */
export const STORE_UNAVAILABLE = "The job store is not answering.";

const JOB_ID = /^[\da-f]{1,16}-[\da-f-]{36}$/;
const RETRY_MS = 1000;
const GIVE_UP_MS = 60_000;

function firstText({ content }: Partial<CallToolResult>): string {
  return content?.[0]?.type === "text" ? content[0].text : "";
}

/** The job that a result describes, if any. Some hosts pass on only the text. */
function readJob(result: Partial<CallToolResult>): (Running & { status: string }) | undefined {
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

/** What the tool would have answered, had it not been a job. Any other result is given as it is. */
export async function followJob(
  first: CallToolResult,
  call: Call,
  onProgress: (job: Running) => void = () => {},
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

/** The job goes on while the network or the store is down, so a failed poll is tried again. */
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
