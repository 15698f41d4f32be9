import {
  type CallToolResult,
  isCallToolResult,
  isInputRequiredResult,
} from "@modelcontextprotocol/server";
import { isRecord, toJsonValue } from "../json.ts";
import type { Schema } from "../schema/read.ts";
import type { ToolResult } from "../types.ts";
import { describeIssues } from "./arguments.ts";
import { looksLikePart, readContent, textContent } from "./content.ts";

const RESULT_KEYS = ["content", "structuredContent", "isError", "_meta"];

const TASK = Symbol.for("mcp.task");

/**
 * Marks a task handle so that it is sent to the client unchanged. An unmarked object of the same
 * shape is treated as data, because it could be an upstream API's JSON.
 */
export function asTask(handle: { resultType: "task"; taskId: string }): CallToolResult {
  return { content: [], ...handle, [TASK]: true };
}

type OutputSchema = Pick<Schema, "exact" | "check">;

/**
 * Converts a handler's return value to a result. Throws if the value is invalid.
 */
export async function toResult(returned: unknown, output?: OutputSchema): Promise<ToolResult> {
  if (isInputRequiredResult(returned) || (isRecord(returned) && TASK in returned)) {
    return toJsonValue(returned as ToolResult);
  }
  if (typeof returned === "string" && !output) {
    return { content: textContent(returned.toWellFormed()) };
  }
  const fields: Record<string, unknown> = isMeantAsResult(returned, output)
    ? returned
    : { structuredContent: returned };
  if (fields.isError) return toErrorResult(fields);

  const { structuredContent, ...rest } = fields;
  const result = toJsonValue({ ...rest, content: readContent(fields.content) });
  if (!output && "content" in fields && structuredContent === undefined) return result;
  const data = toJsonValue(
    output ? await checkOutput(structuredContent, output) : structuredContent,
  );
  const content = result.content.length > 0 ? result.content : textContent(JSON.stringify(data));
  return { ...result, content, structuredContent: data } as ToolResult;
}

/**
 * Omits `structuredContent`, because clients check it against the output schema even in an error.
 * A mismatch would hide the error's own text.
 */
function toErrorResult({ structuredContent, ...fields }: Record<string, unknown>): CallToolResult {
  const { content, isError, _meta, ...others } = fields;
  const parts = readContent(content);
  if (parts.length > 0) return toJsonValue({ ...fields, content: parts, isError: true });
  const details = structuredContent ?? (Object.keys(others).length > 0 ? others : undefined);
  const text = details === undefined ? "The tool failed." : JSON.stringify(toJsonValue(details));
  return toJsonValue({ _meta, content: textContent(text), isError: true }) as CallToolResult;
}

/**
 * Distinguishes an MCP result, even a malformed one, from data that has a field named `content`.
 */
function isMeantAsResult(value: unknown, output?: OutputSchema): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const declared = output?.exact.properties ?? {};
  // A field that the output schema declares is the tool's data.
  const has = (key: string): boolean => value[key] !== undefined && !declared[key];
  if (has("isError") && value.isError === true) return true;
  if (!["content", "structuredContent", "isError"].some(has)) return false;
  const parts = Array.isArray(value.content) ? value.content : undefined;
  const hasOtherKeys = Object.keys(value).some((key) => !RESULT_KEYS.includes(key));
  // Beside other keys, only valid parts mean a result. Otherwise one part of a known type is enough.
  if (hasOtherKeys) return Boolean(parts?.length) && isCallToolResult(value);
  return has("structuredContent") || parts?.length === 0 || Boolean(parts?.some(looksLikePart));
}

async function checkOutput(value: unknown, { check }: OutputSchema): Promise<unknown> {
  const checked = await check(value);
  if (!checked.issues) return checked.value;
  // Try again after serialization, because a Date then matches a string field.
  const asJson = value === undefined ? checked : await check(toJsonValue(value));
  if (!asJson.issues) return asJson.value;
  throw new Error(`The result does not fit outputSchema: ${describeIssues(checked.issues)}`);
}
