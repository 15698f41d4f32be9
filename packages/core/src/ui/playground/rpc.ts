import type { CallToolResult } from "@modelcontextprotocol/server";
import { followJob, type RunningJob } from "../../jobs/follow.ts";
import { readMessages } from "../../protocol/messages.ts";

export interface Progress {
  progress: number;
  total?: number;
  message?: string;
}

export interface Reply<T> {
  result?: T;
  error?: string;
  cancelled?: boolean;
  /** Every message that came back, progress included. */
  raw: unknown[];
}

interface Options {
  token?: string;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/**
 * Returns the endpoint's URL on the current origin, even if the page displays another origin. The
 * path comes from a meta tag that app/layout.tsx sets.
 */
export function endpoint(): string {
  return (
    location.origin +
    (document.querySelector<HTMLMetaElement>("meta[name=mcp-path]")?.content ?? "/mcp")
  );
}

export function rpcRequest(method: string, params?: object): object {
  return { jsonrpc: "2.0", id: 1, method, params };
}

/** Sends an MCP 2025 request. The server is stateless, so this needs no handshake and no SDK. */
export async function send<T>(
  request: object,
  { token, signal, onProgress }: Options,
): Promise<Reply<T>> {
  type Message = { method?: string; params?: Progress; result?: T; error?: { message?: string } };
  const raw: Message[] = [];
  let status: number | undefined;
  try {
    const response = await fetch(endpoint(), {
      method: "POST",
      headers: {
        "content-type": "application/json",
        accept: "application/json, text/event-stream",
        ...(token && { authorization: `Bearer ${token}` }),
      },
      body: JSON.stringify(request),
      signal,
    });
    status = response.status;
    for await (const message of readMessages<Message>(response)) {
      raw.push(message);
      if (message.method === "notifications/progress" && message.params)
        onProgress?.(message.params);
    }
  } catch {
    // The code below chooses an error message based on how far the request got.
  }
  const last = raw.at(-1);
  if (last?.result) return { result: last.result, raw };
  if (signal?.aborted) return { error: "Cancelled.", cancelled: true, raw };
  const silence = status
    ? `The server sent no answer (HTTP ${status}).`
    : "The request could not be sent.";
  return { error: last?.error?.message ?? silence, raw };
}

/** If the reply names a job, waits for the job to finish. Canceling the wait cancels the job. */
export async function waitForJob(
  first: Reply<CallToolResult>,
  { token, signal, onProgress }: Options,
): Promise<Reply<CallToolResult>> {
  if (!first.result) return first;
  let last = first;
  let job: RunningJob | undefined;
  async function call(name: string, args: object): Promise<CallToolResult> {
    last = await send(rpcRequest("tools/call", { name, arguments: args }), { token, signal });
    if (last.cancelled) return { isError: true, content: [{ type: "text", text: "Cancelled." }] };
    if (!last.result) throw new Error(last.error);
    return last.result;
  }
  const result = await followJob(first.result, call, (running) => {
    job = running;
    onProgress?.({ progress: 0, message: running.progress });
  });
  if (last.cancelled) {
    await send(rpcRequest("tools/call", { name: "cancel_job", arguments: { jobId: job?.jobId } }), {
      token,
    });
  }
  return { result, raw: [...new Set([...first.raw, ...last.raw])] };
}
