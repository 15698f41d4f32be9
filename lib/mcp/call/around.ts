import { isDeepStrictEqual } from "node:util";
import type { Tool as Listing } from "@modelcontextprotocol/server";
import { isRecord, sendable } from "../json";
import type { RequestContext, Tool, ToolResult } from "../types";
import { Failure } from "./errors";
import { run } from "./run";

/** The tool has its own, and a timer takes no more than this. */
const NO_TIME_LIMIT = 2 ** 31 - 1;

/** How every route calls a tool of the server's list. */
export function callListed(
  tool: Tool,
  args: unknown,
  request: RequestContext,
): Promise<ToolResult> {
  const call = (): Promise<ToolResult> => tool.call(args, request);
  return request.server.aroundCall ? around(tool.listing, args, request, call) : call();
}

/** Runs the owner's `aroundCall`, behind the same boundary as a handler. */
export function around(
  tool: Listing,
  args: unknown,
  request: RequestContext,
  call: () => Promise<ToolResult>,
): Promise<ToolResult> {
  let called: Promise<ToolResult> | undefined;
  let failed: { failure: Failure; result: ToolResult } | undefined;
  // The hook sees a failure as a client would: as a result. However often it asks, the tool runs once.
  const next = (): Promise<ToolResult> =>
    (called ??= call().catch((failure) => {
      if (!(failure instanceof Failure)) throw failure;
      failed = { failure, result: failure.toResult() };
      return failed.result;
    }));

  return run(
    request,
    async (context) => {
      const result = await request.server.aroundCall?.({ tool, args: args ?? {}, context }, next);
      // A failure that the hook left unchanged is thrown on, as plain HTTP takes its status from it.
      if (
        failed &&
        result === failed.result &&
        isDeepStrictEqual(result, failed.failure.toResult())
      )
        throw failed.failure;
      if (!isRecord(result))
        throw new Error("aroundCall must return a result, such as that of next().");
      return sendable(result);
    },
    NO_TIME_LIMIT,
  );
}
