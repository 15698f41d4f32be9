import type { createMcpHandler } from "mcp-handler";
import { toolsFor } from "../call/find.ts";
import { publicOrigin } from "../env/public-url.ts";
import { isRecord } from "../json.ts";
import { countEntries, normalizeMessages, readMessages } from "../protocol/messages.ts";
import { listsFor } from "../protocol/register.ts";
import { type Endpoint, type HttpContext, refuse } from "./context.ts";
import { handle } from "./handle.ts";
import { keepAlive } from "./keep-alive.ts";

/** The SDK validates each message several times, which would take seconds for 300,000 keys. */
const MAX_ENTRIES = 10_000;

const RPC_CODES: Record<string, number> = {
  parse_error: -32700,
  too_deep: -32600,
  invalid_batch: -32600,
  internal_error: -32603,
};

/**
 * Creates the MCP endpoint for `withGuards`. It serves JSON-RPC on POST, and a description of the
 * server on GET. Pass it `createMcpHandler` from mcp-handler.
 */
export function mcpEndpoint(create: typeof createMcpHandler): Endpoint {
  return {
    // Reject a GET that asks for an event stream, because after a 200 the client reconnects every
    // second.
    methods: (request) => (acceptsStream(request) ? ["POST"] : ["POST", "GET", "HEAD"]),
    messages: ({ body }) => normalizeMessages(body),
    errorBody: ({ code, message, hint }, { body }) => ({
      jsonrpc: "2.0",
      id: isRecord(body) && ["string", "number"].includes(typeof body.id) ? body.id : null,
      error: { code: RPC_CODES[code] ?? -32000, message: hint ? `${message} ${hint}` : message },
    }),
    serve: (context) =>
      context.request.method === "POST" ? post(context, create) : describe(context),
  };
}

function post(context: HttpContext, create: typeof createMcpHandler): Response | Promise<Response> {
  const { request, body } = context;
  if (body === undefined) {
    const message = "The body is empty. Send a JSON-RPC message.";
    return refuse(context, { status: 400, code: "parse_error", message });
  }
  if (countEntries(body) > MAX_ENTRIES) {
    const message = `The body has over ${MAX_ENTRIES} keys and items, not counting those inside an argument.`;
    return refuse(context, { status: 413, code: "body_too_large", message });
  }
  if (Array.isArray(body) && !hasDistinctIds(body)) {
    const message = "Give each request of a batch its own id, and do not cancel it in that batch.";
    return refuse(context, { status: 400, code: "invalid_batch", message });
  }
  if (!acceptsStream(request)) return asJson(handle(context, create), body);
  // Only MCP 2026 requests have this header. An MCP 2025 response is a stream from the start.
  const isModern = request.headers.has("mcp-method");
  return isModern ? keepAlive(handle(context, create), context) : handle(context, create);
}

/** Collects a stream's responses into one JSON body, for a client that does not accept streams. */
async function asJson(pending: Promise<Response>, body: unknown): Promise<Response> {
  const response = await pending;
  if (response.headers.get("content-type") !== "text/event-stream") return response;
  const answers: object[] = [];
  for await (const message of readMessages<object>(response)) {
    if (!("method" in message)) answers.push(message);
  }
  if (answers.length === 0) throw new Error("The stream ended with no answer.");
  return Response.json(Array.isArray(body) ? answers : answers[0]);
}

async function describe(context: HttpContext): Promise<Response> {
  const { name, version, path } = context.server;
  return Response.json({
    name,
    version,
    protocol: "MCP",
    transport: "streamable-http",
    status: "ok",
    tools: (await listsFor(context, ["tools/list"])).tools.map((tool) => tool.name),
    // The smoke test's --against flag needs the aliases, because it must not call a tool to find
    // it.
    aliases: new URL(context.request.url).searchParams.has("aliases")
      ? await aliasesFor(context)
      : undefined,
    usage: `Add ${publicOrigin(context.headers)}${path} to an MCP client, or POST JSON-RPC messages to it.`,
  });
}

async function aliasesFor(context: HttpContext): Promise<Record<string, string>> {
  const tools = await toolsFor(context);
  return Object.fromEntries(
    tools.flatMap(({ name, aliases = [] }) => aliases.map((alias) => [alias, name])),
  );
}

function acceptsStream(request: Request): boolean {
  return /text\/event-stream(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(
    request.headers.get("accept") ?? "",
  );
}

/**
 * The SDK loses a response if IDs repeat, and never finishes a batch that cancels its own request.
 */
function hasDistinctIds(batch: unknown[]): boolean {
  const ids = batch.filter(isRecord).flatMap(({ id, method, params }) => {
    if (method === "notifications/cancelled") return [isRecord(params) ? params.requestId : 0];
    return id === undefined ? [] : [id];
  });
  return new Set(ids).size === ids.length;
}
