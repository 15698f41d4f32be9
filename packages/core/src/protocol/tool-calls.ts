// Holds tools/list and tools/call to what the caller asked for, and puts `aroundCall` round the
// tools of `setup`, of which only the SDK knows.
import {
  type Tool as Listing,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
} from "@modelcontextprotocol/server";
import { withSecuritySchemes } from "../auth/scopes.ts";
import { around } from "../call/around.ts";
import { withTrueImageTypes } from "../call/content.ts";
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
      only(await next(), ({ name }) => !server.aliases.has(name)),
      server,
    );
    if (server.isUniform) server.toolList = list;
  }
  return toolFilter ? only(list, (tool) => matchesFilter(tool, context)) : list;
}

function only(list: Result, isKept: (tool: Listing) => boolean): Result {
  return { ...list, tools: (list.tools as Listing[]).filter(isKept) };
}

/** `listed` gives what tools/list would answer this caller. */
export async function callAnyTool(
  { name, arguments: args }: Record<string, unknown>,
  context: RequestContext,
  next: Next,
  listed: () => Promise<Listing[]>,
): Promise<Result> {
  const { server, toolFilter } = context;
  const unknown = (): Error =>
    new ProtocolError(ProtocolErrorCode.InvalidParams, `Tool ${name} not found`);
  const ours = findTool(server, String(name));
  if (ours && toolFilter && !matchesFilter(ours.listing, context)) throw unknown();
  if (ours) return next();

  // Past this point a BigInt from a tool of `setup` would leave the request with no answer.
  const call = async (): Promise<ToolResult> => {
    const result = toJsonValue(await next());
    if (Array.isArray(result.content)) result.content = withTrueImageTypes(result.content);
    return result as ToolResult;
  };
  if (!toolFilter && !server.aroundCall) return call();
  const listing = (await listed()).find((tool) => tool.name === name);
  if (!listing) throw unknown();
  if (!server.aroundCall) return call();
  return around(listing, args, context, call).catch(failureAsResult);
}
