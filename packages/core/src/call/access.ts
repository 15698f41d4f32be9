import type { McpServer } from "@modelcontextprotocol/server";
import { hasScope } from "../auth/scopes.ts";
import type { Context } from "../types.ts";
import { filterAllowed } from "./allow.ts";
import { requestContexts } from "./context.ts";
import { findTool } from "./find.ts";

/**
 * Checks whether the current caller may call the named tool. Use it before you return something
 * that the tool produced earlier, such as a job's result. `from` is a handler's context, or the SDK
 * server that handles the request.
 */
export async function accessTo(
  name: string,
  from: Context | McpServer,
): Promise<"granted" | "hidden" | "lacks_scope"> {
  const request = requestContexts.get(from)?.();
  const [tool] = request ? await filterAllowed([findTool(request.server, name)], request) : [];
  if (!request || !tool) return "hidden";
  const { caller } = request;
  const hasScopes =
    caller.kind === "anonymous" || tool.scopes.every((scope) => hasScope(caller, scope));
  return hasScopes ? "granted" : "lacks_scope";
}
