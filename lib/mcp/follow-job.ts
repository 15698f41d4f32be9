// For whoever calls a tool that may be a job: the playground, a view, the smoke test and the tests.
import type { CallToolResult } from "@modelcontextprotocol/server";

type Call = (name: string, args: Record<string, unknown>) => Promise<CallToolResult>;

export interface Running {
  jobId: string;
  /** As in "3 of 12: March". */
  progress: string;
}

/** Read from the text, as some hosts pass on nothing else. */
export function runningJob({ content }: Partial<CallToolResult>): Running | undefined {
  const text = content?.[0]?.type === "text" ? content[0].text : "";
  const [, jobId, progress = ""] =
    /^Job (\S+) is working\.\n(.*?)\n?Call get_job with/s.exec(text) ?? [];
  return jobId ? { jobId, progress } : undefined;
}

/** What the tool would have answered, had it not been a job. Any other result is given as it is. */
export async function followJob(
  first: CallToolResult,
  call: Call,
  onProgress: (job: Running) => void = () => {},
): Promise<CallToolResult> {
  let result = first;
  let job = runningJob(first);
  if (!job) return first;
  const stopped = `Job ${job.jobId} is `;
  for (; job; job = runningJob(result)) {
    onProgress(job);
    result = await call("get_job", { jobId: job.jobId, waitSeconds: 2 });
  }
  const { structuredContent, ...rest } = result;
  const [part] = rest.content;
  if (part?.type === "text" && part.text.startsWith(stopped)) return { ...rest, isError: true };
  const data = (structuredContent as { result?: unknown } | undefined)?.result;
  return data === undefined ? rest : ({ ...rest, structuredContent: data } as CallToolResult);
}
