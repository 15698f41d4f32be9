// Applies the caller's tool filter to tools/list and tools/call. It also runs `aroundCall` for the
// tools that `setup` registers, which only the SDK knows about.
import {
  type Tool as Listing,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
} from "@modelcontextprotocol/server";
import { withSecuritySchemes } from "../auth/scopes.ts";
import { runAroundCall } from "../call/around-call.ts";
import { correctImageTypes } from "../call/content.ts";
import { failureAsResult } from "../call/errors.ts";
import { findTool } from "../call/find.ts";
import { toJsonValue } from "../json.ts";
import { matchesFilter } from "../tool-filter.ts";
import type { RequestContext, ToolResult } from "../types.ts";

type Next = () => Promise<Result>;

export async function listTools(context: RequestContext, next: Next): Promise<Result> {
  const { server, toolFilter } = context;
  let list = server.toolList;
  if (!list) {
    list = withSecuritySchemes(
      filterTools(await next(), ({ name }) => !server.aliases.has(name)),
      server,
    );
    if (server.isUniform) server.toolList = list;
  }
  return toolFilter ? filterTools(list, (tool) => matchesFilter(tool, context)) : list;
}

function filterTools(list: Result, isKept: (tool: Listing) => boolean): Result {
  return { ...list, tools: (list.tools as Listing[]).filter(isKept) };
}

/** Handles tools/call for any tool. `listed` returns this caller's tools/list result. */
export async function callAnyTool(
  { name, arguments: args }: Record<string, unknown>,
  context: RequestContext,
  next: Next,
  listed: () => Promise<Listing[]>,
): Promise<Result> {
  const { server, toolFilter } = context;
  const unknown = (): Error =>
    new ProtocolError(ProtocolErrorCode.InvalidParams, `Tool ${name} not found`);
  const definedTool = findTool(server, String(name));
  if (definedTool && toolFilter && !matchesFilter(definedTool.listing, context)) throw unknown();
  if (definedTool) return next();

  // Convert to JSON here, because a BigInt from a `setup` tool would later leave the request
  // unanswered.
  const call = async (): Promise<ToolResult> => {
    const result = toJsonValue(await next());
    if (Array.isArray(result.content)) result.content = correctImageTypes(result.content);
    return result as ToolResult;
  };
  if (!toolFilter && !server.aroundCall) return call();
  const listing = (await listed()).find((tool) => tool.name === name);
  if (!listing) throw unknown();
  if (!server.aroundCall) return call();
  return runAroundCall(listing, args, context, call).catch(failureAsResult);
}
