import type { createMcpHandler } from "mcp-handler";
import { toolsFor } from "../call/find.ts";
import { publicOrigin } from "../env/public-url.ts";
import { isRecord } from "../json.ts";
import { countEntries, normalizeMessages, readMessages } from "../protocol/messages.ts";
import { listsFor } from "../protocol/register.ts";
import { type Endpoint, type HttpContext, refuse } from "./context.ts";
import { handle } from "./handle.ts";
import { keepAlive } from "./keep-alive.ts";

/** The SDK checks a message many times over, and 300,000 keys would take it seconds. */
const MAX_ENTRIES = 10_000;

const RPC_CODES: Record<string, number> = {
  parse_error: -32700,
  too_deep: -32600,
  invalid_batch: -32600,
  internal_error: -32603,
};

/** JSON-RPC by POST, and a description of the server by GET. */
export function mcpEndpoint(create: typeof createMcpHandler): Endpoint {
  return {
    // A client that is given 200 for a standing stream redials every second.
    methods: (request) => (takesStream(request) ? ["POST"] : ["POST", "GET", "HEAD"]),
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
  if (Array.isArray(body) && !isAnswerable(body)) {
    const message = "Give each request of a batch its own id, and do not cancel it in that batch.";
    return refuse(context, { status: 400, code: "invalid_batch", message });
  }
  if (!takesStream(request)) return asJson(handle(context, create), body);
  // Only 2026 requests have this header. A 2025 answer is a stream from the start.
  const isModern = request.headers.has("mcp-method");
  return isModern ? keepAlive(handle(context, create), context) : handle(context, create);
}

/** For a client that takes no stream: the answers alone, once they have all come. */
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
    // For the smoke test's --against, which must not call a tool to learn whether it is there.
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

function takesStream(request: Request): boolean {
  return /text\/event-stream(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(
    request.headers.get("accept") ?? "",
  );
}

/** The SDK loses an answer when ids repeat, and never ends a batch that cancels itself. */
function isAnswerable(batch: unknown[]): boolean {
  const ids = batch.filter(isRecord).flatMap(({ id, method, params }) => {
    if (method === "notifications/cancelled") return [isRecord(params) ? params.requestId : 0];
    return id === undefined ? [] : [id];
  });
  return new Set(ids).size === ids.length;
}
