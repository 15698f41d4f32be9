import { challenge } from "../auth/challenge.ts";
import { hasScope, knownScopes } from "../auth/scopes.ts";
import { findTool, toolsFor } from "../call/find.ts";
import { env, usesOAuth } from "../env/index.ts";
import { isRecord } from "../json.ts";
import { type HttpContext, refuse } from "./context.ts";
import { applyToolFilter } from "./tool-filter.ts";

/**
 * Checks a token against MCP_OAUTH_SCOPES and the `scopes` of each called tool. A rejection
 * includes a challenge that asks for the missing scopes.
 */
export async function checkScopes(context: HttpContext): Promise<Response | undefined> {
  if (context.caller.kind === "anonymous") return undefined;
  const { messages, server } = context;
  const called = messages.map(({ tool = "" }) => findTool(server, tool));
  const scoped = called.filter((tool) => tool?.scopes.length);
  // A tool that is hidden or filtered out is unknown, so it must not get a 403.
  const invalidFilter = scoped.length > 0 && applyToolFilter(context);
  if (invalidFilter) return invalidFilter;
  const needed = (await toolsFor(context, scoped)).flatMap((tool) => tool.scopes);
  return checkRequiredScopes(context, needed);
}

/** Rejects a caller who lacks one of `scopes`, or one of the scopes that every token needs. */
export function checkRequiredScopes(context: HttpContext, scopes: string[]): Response | undefined {
  const { caller, server } = context;
  const requiredScopes = (caller.kind === "oauth" && env().MCP_OAUTH_SCOPES) || [];
  const needed = new Set([...requiredScopes, ...scopes]);
  const missing = [...needed].filter((scope) => !hasScope(caller, scope));
  if (missing.length === 0) return undefined;
  // Include the scopes that the caller already has. An MCP 2025 client requests exactly what the
  // challenge names, and would otherwise lose them.
  const granted = knownScopes(server).filter((scope) => hasScope(caller, scope));
  const message = `The token lacks the scope ${missing.join(", ")}. Sign in again and grant it.`;
  const headers = challenge(context, "insufficient_scope", [...needed, ...granted]);
  if (isCallFromChatGpt(context)) return challengeInResult(context, message, headers);
  return refuse(context, { status: 403, code: "insufficient_scope", message, headers });
}

function isCallFromChatGpt({ headers, body, messages, server }: HttpContext): boolean {
  const isOneCall = isRecord(body) && messages[0]?.method === "tools/call";
  return isOneCall && usesOAuth(server) && /^openai-mcp\b/.test(headers.get("user-agent") ?? "");
}

/** ChatGPT asks its user for more scopes only if the challenge is inside a tool's error result. */
function challengeInResult(
  context: HttpContext,
  text: string,
  headers: Record<string, string>,
): Response {
  context.report("insufficient_scope");
  const result = {
    resultType: context.headers.has("mcp-method") ? "complete" : undefined,
    isError: true,
    content: [{ type: "text", text }],
    _meta: {
      "mcp/www_authenticate": [`${headers["www-authenticate"]}, error_description="${text}"`],
    },
  };
  return Response.json({ jsonrpc: "2.0", id: (context.body as { id?: unknown }).id, result });
}
