import type { CallToolResult } from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import { Failure } from "../index.ts";

/** What is stored. A new format needs a new version, and must go on reading these. */
const record = z.object({
  version: z.literal([1, 2]),
  id: z.string(),
  /** Version 1 has neither the tool's name nor the time by which it must have ended. */
  tool: z.string().optional(),
  deadline: z.number().optional(),
  status: z.enum(["working", "completed", "failed", "cancelled"]),
  createdAt: z.number(),
  updatedAt: z.number(),
  progress: z
    .object({ done: z.number(), total: z.number().optional(), message: z.string().optional() })
    .optional(),
  /** With no `content` where that is only the data as text. */
  result: z.custom<Partial<CallToolResult>>().optional(),
  /** What the tool threw, which counts as a result. */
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
  /** When a reader first found its worker silent. */
  doubtedAt: z.number().optional(),
});

export type Job = z.infer<typeof record>;

/** A damaged record is as good as none, so that it holds up no other job. */
export function readRecord(text: string | null | undefined): Job | undefined {
  try {
    return record.parse(JSON.parse(text?.trim() ?? ""));
  } catch {
    return undefined;
  }
}

/** Whether a result's content says nothing but its data. */
export function isOnlyData({ content = [], structuredContent }: Partial<CallToolResult>): boolean {
  const [part, more] = content;
  return !more && part?.type === "text" && part.text === JSON.stringify(structuredContent);
}

/** What the tool threw, if it did. */
export function failureOf(
  { failure }: Job,
  resultFields?: Partial<CallToolResult>,
): Failure | undefined {
  return (
    failure && new Failure(failure.code, failure.message, { hint: failure.hint, resultFields })
  );
}

/** What the tool itself would have answered, once the job is completed. */
export function resultOf(job: Job): CallToolResult {
  const failure = failureOf(job);
  if (failure) return failure.toResult();
  const { result = {} } = job;
  const text = JSON.stringify(result.structuredContent) ?? "";
  return { ...result, content: result.content ?? [{ type: "text", text }] };
}
