import {
  type CallToolResult,
  type JSONRPCRequest,
  type McpServer,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
  type ServerContext,
  type Tool,
} from "@modelcontextprotocol/server";
import { filterAllowed } from "../call/allow.ts";
import { textContent, textOf } from "../call/content.ts";
import { Failure, reportError } from "../call/errors.ts";
import { run } from "../call/run.ts";
import { isRecord, toJsonValue } from "../json.ts";
import { quote } from "../text.ts";
import type { RequestContext, Resource, Server } from "../types.ts";
import type { Message } from "./messages.ts";
import { LISTS } from "./options.ts";
import { callAnyTool, listTools } from "./tool-calls.ts";

const { InvalidParams, InternalError } = ProtocolErrorCode;

/**
 * Matches an SDK error that blames the client's capabilities when the real cause is a missing
 * session.
 */
const NO_SESSION = /^Cannot request input .*per-request legacy serving/s;
const CANNOT_ELICIT =
  "Cannot request input from the user. This client uses a 2025 version of MCP, where that needs a session, and this server is stateless. Use a client that supports MCP 2026-07-28, or connect over stdio.";

export function withSdk(context: RequestContext, sdk: ServerContext): RequestContext {
  return { ...context, sdk, signal: sdk.mcpReq.signal };
}

/**
 * Wraps the SDK's handlers to record each outcome for the log and to make each error safe to show.
 */
export function addMiddleware(
  mcp: McpServer,
  messages: Message[],
  getContext: () => RequestContext,
  listed: () => Promise<Tool[]>,
): void {
  for (const method of new Set(messages.flatMap((message) => message.method ?? []))) {
    try {
      mcp.server.use(method, async (request, sdk, next) => {
        const context = withSdk(getContext(), sdk);
        try {
          const result = await dispatch(request, context, () => next(request, sdk), listed);
          if (!result.isError) return result;
          context.report("tool_error");
          const needsSession = NO_SESSION.test(textOf(result as CallToolResult));
          return needsSession ? { ...result, content: textContent(CANNOT_ELICIT) } : result;
        } catch (error) {
          throw await toProtocolError(error, context);
        }
      });
    } catch {
      // `use` throws for notifications and other methods that never reach a server's request
      // handler.
    }
  }
}

async function dispatch(
  { method, params = {} }: JSONRPCRequest,
  context: RequestContext,
  next: () => Promise<Result>,
  listed: () => Promise<Tool[]>,
): Promise<Result> {
  const { server } = context;
  const { cursor, uri } = params;
  if (cursor !== undefined && LISTS.includes(method)) {
    throw new ProtocolError(InvalidParams, "Unknown cursor. Each list has one page, so send none.");
  }
  if (method === "tools/list") return listTools(context, next);
  if (method === "tools/call") return callAnyTool(params, context, next, listed);
  if (method === "completion/complete") return (await complete(params, context)) ?? next();
  if (method === "resources/read" && typeof uri === "string") {
    const [resource] = await filterAllowed(missedBySdk(server, uri), context);
    if (resource) return resource.read(uri, context);
  }
  return next();
}

/**
 * Returns the matching resources that the SDK would not find: unlisted ones, a fixed URI in another
 * spelling, and a URI that is not a URL, such as `users://Ada Lovelace`.
 */
function missedBySdk({ resources }: Server, uri: string): Resource[] {
  const isUrl = URL.canParse(uri);
  if (isUrl && resources.has(uri)) return [];
  return [...resources.values()].filter(
    ({ isUnlisted, isTemplate, template }) =>
      (!isUrl || isUnlisted || !isTemplate) && template.match(uri),
  );
}

/**
 * Handles completion, because the SDK's completers get no context and cannot identify the caller.
 */
async function complete(
  { ref, argument }: Record<string, unknown>,
  context: RequestContext,
): Promise<Result | undefined> {
  if (!isRecord(ref) || !isRecord(argument) || typeof argument.value !== "string") return undefined;
  const { prompts, resources } = context.server;
  const { name, value } = argument;
  const found =
    ref.type === "ref/prompt" ? prompts.get(String(ref.name)) : resources.get(String(ref.uri));
  const [item] = await filterAllowed([found], context);
  if (!item) return undefined;
  const suggest = Object.entries(item.complete).find(([key]) => key === name)?.[1];
  const values = await run(context, async (handlerContext) =>
    toJsonValue((await suggest?.(value, handlerContext)) ?? []),
  );
  const total = values.length;
  return { completion: { values: values.slice(0, 100), total, hasMore: total > 100 } };
}

async function toProtocolError(error: unknown, context: RequestContext): Promise<ProtocolError> {
  if (error instanceof ProtocolError) {
    context.report("protocol_error");
    if (NO_SESSION.test(error.message)) return new ProtocolError(error.code, CANNOT_ELICIT);
    const [, kind, name = ""] =
      /^(Tool|Prompt) ([\s\S]*) (not found|disabled)$/.exec(error.message) ?? [];
    const what = kind?.toLowerCase();
    const message = `Unknown ${what} ${quote(name)}. Ask ${what}s/list for the ones that exist.`;
    return what ? new ProtocolError(InvalidParams, message) : error;
  }
  const failure = error instanceof Failure ? error : await reportError(error, context);
  const isCallerError = failure.code === "invalid_arguments" || failure.code === "tool_error";
  return new ProtocolError(isCallerError ? InvalidParams : InternalError, failure.text);
}
