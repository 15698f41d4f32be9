import { getDisabledReason } from "../env/index.ts";
import { log } from "../log.ts";
import { clientName, clip } from "../text.ts";
import type { Caller, Server } from "../types.ts";
import { addressOf } from "./address.ts";
import { waitForAdmission } from "./admission.ts";
import { type Endpoint, type Guard, type HttpContext, refuse, respondToCrash } from "./context.ts";
import { applyToolFilter } from "./tool-filter.ts";

/**
 * Creates a route handler that runs the guards in order and then the endpoint. It logs one line
 * when the request ends.
 *
 * @example
 * ```ts
 * import { defineServer } from "@next-mcp-starter/core";
 * import {
 *   builtInGuards,
 *   createMcpHandler,
 *   mcpEndpoint,
 *   withGuards,
 * } from "@next-mcp-starter/core/http";
 *
 * const server = defineServer({ name: "my-server", version: "1.0.0", description: "My tools." });
 * const route = withGuards(server, builtInGuards, mcpEndpoint(createMcpHandler));
 *
 * export { route as GET, route as POST, route as OPTIONS };
 * ```
 */
export function withGuards(
  server: Server,
  guards: Guard[],
  endpoint: Endpoint,
): (request: Request) => Promise<Response> {
  return async (request) => {
    const started = performance.now();
    const { headers, signal } = request;
    const sentId = headers.get("x-request-id");
    const requestId = sentId && /^[\w.:=-]{1,128}$/.test(sentId) ? sentId : crypto.randomUUID();
    const failure: { outcome?: string; cause?: unknown } = {};
    const context: HttpContext = {
      server,
      endpoint,
      request,
      requestId,
      headers,
      signal,
      sdk: undefined,
      caller: anonymousCaller(headers),
      client: clientName(headers.get("user-agent")),
      messages: [],
      responseHeaders: { "x-request-id": requestId },
      // Keep the first outcome, which is the most specific. In a batch, a crash overrides the
      // others.
      report(outcome, cause) {
        if (cause !== undefined || !failure.outcome) failure.outcome = outcome;
        failure.cause ??= cause;
      },
    };
    const response = await respond(context, guards);
    for (const [name, value] of Object.entries(context.responseHeaders)) {
      response.headers.set(name, value);
    }
    const finish = (): void => logRequest(context, response.status, started, failure);
    if (context.streamed) context.streamed.then(finish, finish);
    else finish();
    return response;
  };
}

export function anonymousCaller(headers: Headers): Caller {
  return { id: `ip:${addressOf(headers)}`, kind: "anonymous", scopes: [] };
}

async function respond(context: HttpContext, guards: Guard[]): Promise<Response> {
  try {
    const disabled = getDisabledReason(context.server);
    if (disabled) {
      context.report("bad_settings", disabled.reason);
      return refuse(context, { status: 503, code: "bad_settings", message: disabled.message });
    }
    await waitForAdmission();
    for (const guard of guards) {
      const response = await guard(context);
      if (response) return response;
    }
    return applyToolFilter(context) ?? (await context.endpoint.serve(context));
  } catch (error) {
    if (context.signal.aborted) return new Response(null, { status: 499 });
    return respondToCrash(context, error);
  }
}

function logRequest(
  { request, requestId, caller, client, messages, token, signal, reason }: HttpContext,
  status: number,
  started: number,
  { outcome, cause }: { outcome?: string; cause?: unknown },
): void {
  const names = (key: "method" | "tool"): string | undefined =>
    clip(messages.flatMap((message) => message[key] ?? []).join(), 200) || undefined;
  const line = {
    requestId,
    method: names("method") ?? request.method,
    tool: names("tool"),
    caller: caller.id,
    client,
    status,
    outcome: outcome ?? (signal.aborted ? "cancelled" : status < 400 ? "ok" : "protocol_error"),
    durationMs: Math.round((performance.now() - started) * 10) / 10,
    reason,
    error: cause,
  };
  log(cause === undefined ? "info" : "error", line, token);
}
