import type { AuthInfo } from "@modelcontextprotocol/server";
import { isRecord } from "../json";
import { readMessages } from "../mcp/read-messages";
import type { Server } from "../mcp/server";
import { visits } from "../mcp/visit";
import { type Door, type Exchange, refuse } from "./exchange";
import { publicOrigin } from "./public-url";

type Handler = (request: Request) => Promise<Response>;

const RPC_CODES: Record<string, number> = {
  parse_error: -32700,
  too_deep: -32600,
  invalid_batch: -32600,
  internal_error: -32603,
};

/** The MCP endpoint: JSON-RPC by POST, and a description of the server by GET. */
export function mcpDoor(server: Server, handler: Handler): Door {
  return {
    // A client that is given 200 for a standing stream redials every second.
    methods: (request) => (takesStream(request) ? ["POST"] : ["POST", "GET", "HEAD"]),
    messages: ({ body }) =>
      partsOf(body).map(({ method, params }) => ({
        method: typeof method === "string" ? method : undefined,
        tool: method === "tools/call" && typeof params?.name === "string" ? params.name : undefined,
      })),
    errorBody: ({ code, message, hint }, { body }) => ({
      jsonrpc: "2.0",
      id: isRecord(body) && ["string", "number"].includes(typeof body.id) ? body.id : null,
      error: { code: RPC_CODES[code] ?? -32000, message: hint ? `${message} ${hint}` : message },
    }),
    serve: (exchange) =>
      exchange.request.method === "POST" ? post(exchange, handler) : describe(server, exchange),
  };
}

async function post(exchange: Exchange, handler: Handler): Promise<Response> {
  const { request, headers, body, caller, token = "" } = exchange;
  if (body === undefined) {
    const message = "The body is empty. Send a JSON-RPC message.";
    return refuse(exchange, { status: 400, code: "parse_error", message });
  }
  if (Array.isArray(body) && !isAnswerable(body)) {
    const message = "Give each request of a batch its own id, and do not cancel it in that batch.";
    return refuse(exchange, { status: 400, code: "invalid_batch", message });
  }

  const streams = takesStream(request);
  headers.set("accept", "application/json, text/event-stream");
  headers.set("content-type", "application/json");
  const auth: AuthInfo | undefined =
    caller.kind === "anonymous" ? undefined : { token, clientId: caller.id, scopes: caller.scopes };
  // mcp-handler reads the body with `clone().json()`. It has been read, so hand over the result.
  Object.assign(request, { auth, clone: () => ({ json: () => body }) });
  visits.set(request, exchange);

  const response = await handler(request);
  if (streams || response.headers.get("content-type") !== "text/event-stream") return response;
  const answers: object[] = [];
  for await (const message of readMessages<object>(response)) {
    if (!("method" in message)) answers.push(message);
  }
  if (answers.length === 0) throw new Error("The stream ended with no answer.");
  return Response.json(Array.isArray(body) ? answers : answers[0]);
}

function describe({ name, version, tools }: Server, { headers }: Exchange): Response {
  return Response.json({
    name,
    version,
    protocol: "MCP",
    transport: "streamable-http",
    status: "ok",
    tools: [...tools.keys()],
    usage: `Add ${publicOrigin(headers)}/mcp to an MCP client, or POST JSON-RPC messages to it.`,
  });
}

function takesStream(request: Request): boolean {
  return /text\/event-stream(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(
    request.headers.get("accept") ?? "",
  );
}

function partsOf(
  body: unknown,
): { id?: unknown; method?: unknown; params?: Record<string, unknown> }[] {
  return (Array.isArray(body) ? body : [body]).map((part) => (isRecord(part) ? part : {}));
}

/** The SDK loses an answer when ids repeat, and never ends a batch that cancels itself. */
function isAnswerable(batch: unknown[]): boolean {
  const ids = partsOf(batch).flatMap(({ id, method, params }) =>
    method === "notifications/cancelled" ? [params?.requestId] : id === undefined ? [] : [id],
  );
  return new Set(ids).size === ids.length;
}
