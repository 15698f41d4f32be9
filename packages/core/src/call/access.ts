import type { McpServer } from "@modelcontextprotocol/server";
import { holds } from "../auth/scopes";
import type { Context } from "../types";
import { allowed } from "./allow";
import { requestBehind } from "./context";
import { findTool } from "./find";

/**
 * Whether this caller could call that tool now, for code that hands out what a tool made earlier.
 * `from` is a handler's context, or the SDK's server of the request.
 */
export async function accessTo(
  name: string,
  from: Context | McpServer,
): Promise<"granted" | "hidden" | "lacks_scope"> {
  const request = requestBehind.get(from)?.();
  const [tool] = request ? await allowed([findTool(request.server, name)], request) : [];
  if (!request || !tool) return "hidden";
  const { caller } = request;
  const hasScopes =
    caller.kind === "anonymous" || tool.scopes.every((scope) => holds(caller, scope));
  return hasScopes ? "granted" : "lacks_scope";
}
