import type { CallToolResult } from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import { Failure } from "../index.ts";

/**
 * The stored form of a job. A new format needs a new version, and old versions must stay readable.
 */
const jobSchema = z.object({
  version: z.literal([1, 2]),
  id: z.string(),
  /** Version 1 has neither `tool` nor `deadline`. */
  tool: z.string().optional(),
  deadline: z.number().optional(),
  status: z.enum(["working", "completed", "failed", "cancelled"]),
  createdAt: z.number(),
  updatedAt: z.number(),
  progress: z
    .object({ done: z.number(), total: z.number().optional(), message: z.string().optional() })
    .optional(),
  /** The tool's result. `content` is omitted if it only repeats the structured data as text. */
  result: z.custom<Partial<CallToolResult>>().optional(),
  /** The error that the tool threw. The job still counts as completed. */
  failure: z
    .object({
      code: z.enum(["invalid_arguments", "tool_error", "timeout", "cancelled", "internal_error"]),
      message: z.string(),
      hint: z.string().optional(),
    })
    .optional(),
  /** Why the job itself failed. */
  error: z
    .object({ code: z.number(), message: z.string(), data: z.unknown().optional() })
    .optional(),
  /** When a reader first noticed that the worker's heartbeat had stopped. */
  doubtedAt: z.number().optional(),
});

export type Job = z.infer<typeof jobSchema>;

/** Parses a job record. A corrupt one is treated as missing, so it cannot block other jobs. */
export function readRecord(text: string | null | undefined): Job | undefined {
  try {
    return jobSchema.parse(JSON.parse(text?.trim() ?? ""));
  } catch {
    return undefined;
  }
}

/** Whether a result's content only repeats its structured data as text. */
export function isOnlyData({ content = [], structuredContent }: Partial<CallToolResult>): boolean {
  const [part, nextPart] = content;
  return !nextPart && part?.type === "text" && part.text === JSON.stringify(structuredContent);
}

/** Returns the error that the tool threw, if any. */
export function failureOf(
  { failure }: Job,
  resultFields?: Partial<CallToolResult>,
): Failure | undefined {
  return (
    failure && new Failure(failure.code, failure.message, { hint: failure.hint, resultFields })
  );
}

/** Returns the result of a completed job, as a plain tool would have returned it. */
export function resultOf(job: Job): CallToolResult {
  const failure = failureOf(job);
  if (failure) return failure.toResult();
  const { result = {} } = job;
  const text = JSON.stringify(result.structuredContent) ?? "";
  return { ...result, content: result.content ?? [{ type: "text", text }] };
}
