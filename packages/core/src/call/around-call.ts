import { isDeepStrictEqual } from "node:util";
import {
  fromJsonSchema,
  isInputRequiredResult,
  type Tool as Listing,
} from "@modelcontextprotocol/server";
import { isRecord, toJsonValue } from "../json.ts";
import { readSchema, type Schema } from "../schema/read.ts";
import type { Context, RequestContext, Tool, ToolResult } from "../types.ts";
import { textOf } from "./content.ts";
import { Failure, withToolRanHint } from "./errors.ts";
import { toResult } from "./result.ts";
import { run } from "./run.ts";

/**
 * The longest delay that a timer accepts. The hook has no time limit, so that it never cuts short a
 * tool that has a long one.
 */
const NO_TIME_LIMIT = 2 ** 31 - 1;

/** Calls a tool from the server's `tools` list, through `aroundCall` if that hook is set. */
export function callServerTool(
  tool: Tool,
  args: unknown,
  request: RequestContext,
): Promise<ToolResult> {
  const call = (): Promise<ToolResult> => tool.call(args, request);
  return request.server.aroundCall ? runAroundCall(tool.listing, args, request, call) : call();
}

/** Runs the user's `aroundCall` hook, with the same error handling as a tool's handler. */
export async function runAroundCall(
  tool: Listing,
  args: unknown,
  request: RequestContext,
  call: () => Promise<ToolResult>,
): Promise<ToolResult> {
  let pending: Promise<ToolResult> | undefined;
  let failure: Failure | undefined;
  /** A copy of what `next()` returned, because the hook may change the result in place. */
  let original: ToolResult | undefined;

  async function callOnce(): Promise<ToolResult> {
    const result = await call().catch((error) => {
      if (!(error instanceof Failure)) throw error;
      failure = error;
      return error.toResult();
    });
    original = toJsonValue(result);
    return result;
  }
  async function runHook(context: Context): Promise<ToolResult> {
    const next = (): Promise<ToolResult> => (pending ??= callOnce());
    const returned = await request.server.aroundCall?.({ tool, args: args ?? {}, context }, next);
    if (!isRecord(returned)) {
      throw new Error("aroundCall must return a result, such as that of next().");
    }
    if (original && isDeepStrictEqual(returned, original)) return original;
    // A job's task handle has no output to validate.
    if (returned.resultType === "task") return toJsonValue(returned);
    return toResult(returned, tool.outputSchema && listedOutputSchema(tool.outputSchema));
  }

  const result = await run(request, runHook, NO_TIME_LIMIT).catch(async (error) => {
    await pending?.catch(() => {});
    // The tool has done no work if it only asked for input, or if its arguments were rejected.
    const hasRun =
      original && !isInputRequiredResult(original) && failure?.code !== "invalid_arguments";
    throw hasRun ? withToolRanHint(error) : error;
  });
  if (!failure || isInputRequiredResult(result) || !result.isError) return result;
  // The HTTP API takes its status from the failure's code, so keep the code even if the hook
  // changed the text.
  const text = textOf(result);
  const { message, hint } = text === failure.text ? failure : { message: text, hint: undefined };
  throw new Failure(failure.code, message, { hint, path: failure.path, resultFields: result });
}

/**
 * Cached by the schema's JSON, because a `setup` tool gets a new listing object on each request.
 */
const outputSchemas = new Map<string, Schema>();

/**
 * Validates output against the listed schema, as a client would. The tool's own schema may have
 * transforms, which would be applied a second time if we used that schema here.
 */
function listedOutputSchema(json: object): Pick<Schema, "exact" | "check"> {
  const key = JSON.stringify(json);
  const schema = outputSchemas.get(key) ?? readSchema(fromJsonSchema(json), "output");
  outputSchemas.set(key, schema);
  return {
    // An empty schema makes `toResult` read `content` and `isError` as MCP fields, never as data.
    exact: {},
    async check(value) {
      const checked = await schema.check(value);
      if (!checked.issues || isRecord(value)) return checked;
      // For 2025 clients, the SDK wraps an output schema that is not an object in a `result` field.
      return (await schema.check({ result: value })).issues ? checked : { value };
    },
  };
}
