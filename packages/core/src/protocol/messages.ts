import { isRecord, parseOrKeep } from "../json.ts";
import { clientName } from "../text.ts";

/** A summary of one JSON-RPC message. */
export interface Message {
  /** The JSON-RPC method, such as `tools/call`. */
  method?: string;
  /** The name of the tool, if the message calls one. */
  tool?: string;
  /** The name that the client reports. It is unverified. */
  client?: string;
}

/** An MCP 2026 client names itself in every request, and an MCP 2025 client only in its first. */
function clientOf(params: Record<string, unknown>): string | undefined {
  const meta = isRecord(params._meta) ? params._meta : {};
  const info = meta["io.modelcontextprotocol/clientInfo"] ?? params.clientInfo;
  return isRecord(info) ? clientName(info.name) : undefined;
}

/**
 * Summarizes a message or a batch, and normalizes it in place. This removes the empty values that
 * clients send for omitted fields, and parses arguments that were sent as a JSON string. The SDK
 * would reject both with a dump of validation issues.
 */
export function normalizeMessages(body: unknown): Message[] {
  return (Array.isArray(body) ? body : [body]).map((message) => {
    if (!isRecord(message) || typeof message.method !== "string") return {};
    const { method, params } = message;
    if (params === null || (Array.isArray(params) && params.length === 0)) delete message.params;
    if (!isRecord(params)) return { method };
    if (typeof params.arguments === "string")
      params.arguments = parseOrKeep(params.arguments || "{}");
    const isEmptyList = Array.isArray(params.arguments) && params.arguments.length === 0;
    if (params.arguments === null || isEmptyList) delete params.arguments;
    if (params.cursor === null || params.cursor === "") delete params.cursor;
    if (params._meta === null) delete params._meta;
    const isCall = method === "tools/call" && typeof params.name === "string";
    return { method, tool: isCall ? String(params.name) : undefined, client: clientOf(params) };
  });
}

/** Counts the keys and items of a message or a batch, except those inside an argument's value. */
export function countEntries(body: unknown): number {
  const messages = Array.isArray(body) ? body : [body];
  const args = new Set(messages.map((message) => message?.params?.arguments));
  const count = (value: unknown): number => {
    if (typeof value !== "object" || value === null) return 0;
    if (args.has(value)) return Object.keys(value).length;
    return Object.values(value).reduce((sum, item) => sum + 1 + count(item), 0);
  };
  return count(body);
}

/** Yields a response's JSON-RPC messages as they arrive, from JSON or from an event stream. */
export async function* readMessages<T>(response: Response): AsyncGenerator<T> {
  if (!response.body || !response.headers.get("content-type")?.includes("text/event-stream")) {
    yield (await response.json()) as T;
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    // The SDK writes each message on one line.
    for (const line of lines) if (line.startsWith("data: ")) yield JSON.parse(line.slice(6)) as T;
  }
}
