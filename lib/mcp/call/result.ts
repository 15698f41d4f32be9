import {
  type CallToolResult,
  isCallToolResult,
  isInputRequiredResult,
} from "@modelcontextprotocol/server";
import { isRecord, sendable } from "../json";
import type { Schema } from "../schema/read";
import type { ToolResult } from "../types";
import { describeIssues } from "./arguments";

const RESULT_KEYS = ["content", "structuredContent", "isError", "_meta"];

const TASK = Symbol.for("mcp.task");

/** Marks a task's handle, to be sent as it is. Unmarked, it is data, as an API's JSON would be. */
export function asTask(handle: { resultType: "task"; taskId: string }): CallToolResult {
  return { content: [], ...handle, [TASK]: true };
}

/** Turns what a handler returned into a result. A mistake throws here, where it is logged. */
export async function toResult(returned: unknown, output: Schema | undefined): Promise<ToolResult> {
  if (isInputRequiredResult(returned) || (isRecord(returned) && TASK in returned)) {
    return sendable(returned as ToolResult);
  }
  if (typeof returned === "string" && !output) return { content: text(returned.toWellFormed()) };
  const { structuredContent, ...result } = isSdkResult(returned, output)
    ? returned
    : { structuredContent: returned, content: undefined, isError: false };
  const { content, isError } = result;
  // Clients check structuredContent even in an error, and then hide the error's text.
  if (isError || (content && !output && structuredContent === undefined)) {
    return sendable({ ...result, content: content ?? text("The tool failed.") });
  }
  const data = sendable(output ? await checkOutput(structuredContent, output) : structuredContent);
  const rest = content ? sendable(result) : { content: text(JSON.stringify(data)) };
  return { ...rest, structuredContent: data } as ToolResult;
}

function text(text: string): CallToolResult["content"] {
  return [{ type: "text", text }];
}

/** Tells the SDK's result from data that happens to have a field named `content`. */
function isSdkResult(value: unknown, output: Schema | undefined): value is CallToolResult {
  if (!isRecord(value) || !(value.content || value.structuredContent)) return false;
  const declared = output?.exact.properties ?? {};
  const marks = Object.keys(value).filter((key) => RESULT_KEYS.includes(key) && !declared[key]);
  if (!marks.some((key) => key !== "_meta")) return false;
  const hasParts = Array.isArray(value.content) && value.content.length > 0;
  const isBare = Object.keys(value).every((key) => RESULT_KEYS.includes(key));
  return (hasParts || isBare) && isCallToolResult({ content: [], ...value });
}

async function checkOutput(value: unknown, { check }: Schema): Promise<unknown> {
  const checked = await check(value);
  if (!checked.issues) return checked.value;
  // A Date fits a field of text once it is JSON.
  const asJson = value === undefined ? checked : await check(sendable(value));
  if (!asJson.issues) return asJson.value;
  throw new Error(`The result does not fit outputSchema: ${describeIssues(checked.issues)}`);
}
