import {
  type JSONRPCRequest,
  type McpServer,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
  type ServerContext,
  type Tool,
} from "@modelcontextprotocol/server";
import { allowed } from "../call/allow";
import { Failure, unexpected } from "../call/errors";
import { run } from "../call/run";
import { isRecord, sendable } from "../json";
import { quote } from "../text";
import type { RequestContext } from "../types";
import type { Message } from "./messages";
import { LISTS } from "./options";
import { callAnyTool, listTools } from "./tool-calls";

const { InvalidParams, InternalError } = ProtocolErrorCode;

export function withSdk(context: RequestContext, sdk: ServerContext): RequestContext {
  return { ...context, sdk, signal: sdk.mcpReq.signal };
}

/** Wraps the SDK's handlers, to note each outcome for the log and to make each error safe. */
export function addMiddleware(
  mcp: McpServer,
  messages: Message[],
  current: () => RequestContext,
  listed: () => Promise<Tool[]>,
): void {
  for (const method of new Set(messages.flatMap((message) => message.method ?? []))) {
    try {
      mcp.server.use(method, async (request, sdk, next) => {
        const context = withSdk(current(), sdk);
        try {
          const result = await answer(request, context, () => next(request, sdk), listed);
          if (result.isError) context.report("tool_error");
          return result;
        } catch (error) {
          throw await toProtocolError(error, context);
        }
      });
    } catch {
      // It is a notification, or another method that no handler of a server ever sees.
    }
  }
}

async function answer(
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
  if (method === "resources/read" && typeof uri === "string" && !URL.canParse(uri)) {
    // The SDK takes only URLs, and `users://Ada Lovelace` is none.
    const matching = [...server.resources.values()].filter(({ template }) => template.match(uri));
    const [resource] = await allowed(matching, context);
    if (resource) return resource.read(uri, context);
  }
  return next();
}

/** The SDK's own completers are given no context, so they could not tell who is asking. */
async function complete(
  { ref, argument }: Record<string, unknown>,
  context: RequestContext,
): Promise<Result | undefined> {
  if (!isRecord(ref) || !isRecord(argument) || typeof argument.value !== "string") return undefined;
  const { prompts, resources } = context.server;
  const { name, value } = argument;
  const found =
    ref.type === "ref/prompt" ? prompts.get(String(ref.name)) : resources.get(String(ref.uri));
  const [item] = await allowed([found], context);
  if (!item) return undefined;
  const suggest = Object.entries(item.complete).find(([key]) => key === name)?.[1];
  const values = await run(context, async (own) => sendable((await suggest?.(value, own)) ?? []));
  const total = values.length;
  return { completion: { values: values.slice(0, 100), total, hasMore: total > 100 } };
}

async function toProtocolError(error: unknown, context: RequestContext): Promise<ProtocolError> {
  if (error instanceof ProtocolError) {
    context.report("protocol_error");
    const [, kind, name = ""] =
      /^(Tool|Prompt) ([\s\S]*) (not found|disabled)$/.exec(error.message) ?? [];
    const what = kind?.toLowerCase();
    const message = `Unknown ${what} ${quote(name)}. Ask ${what}s/list for the ones that exist.`;
    return what ? new ProtocolError(InvalidParams, message) : error;
  }
  const failure = error instanceof Failure ? error : await unexpected(error, context);
  const callersFault = failure.code === "invalid_arguments" || failure.code === "tool_error";
  return new ProtocolError(callersFault ? InvalidParams : InternalError, failure.text);
}
