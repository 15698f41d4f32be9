import { describeError, log } from "../log";
import { maskedMessage } from "../mcp/errors";
import { clip } from "../text";
import { addressOf } from "./address";
import { type Door, type Exchange, type Guard, refuse } from "./exchange";

type Route = ((request: Request) => Promise<Response>) & { guards: Guard[] };

/** A route that runs the guards in order, then the door, and logs one line when it is over. */
export function guarded(guards: Guard[], door: Door): Route {
  async function route(request: Request): Promise<Response> {
    const started = performance.now();
    const exchange = openExchange(request, door);
    const response = await answer(exchange, guards);
    for (const [name, value] of Object.entries(exchange.responseHeaders)) {
      response.headers.set(name, value);
    }
    const finish = (): void => logExchange(exchange, response.status, started);
    if (exchange.open) exchange.onClose = finish;
    else finish();
    return response;
  }
  return Object.assign(route, { guards });
}

function openExchange(request: Request, door: Door): Exchange {
  const sentId = request.headers.get("x-request-id");
  const requestId = sentId && /^[\w.:=-]{1,128}$/.test(sentId) ? sentId : crypto.randomUUID();
  return {
    request,
    door,
    requestId,
    headers: request.headers,
    caller: { id: `ip:${addressOf(request.headers)}`, kind: "anonymous", scopes: [] },
    messages: [],
    responseHeaders: { "x-request-id": requestId },
    // The first report is the most exact. In a batch, a crash outranks the others.
    report(outcome, cause) {
      if (cause !== undefined || !this.outcome) this.outcome = outcome;
      this.cause ??= cause;
    },
  };
}

async function answer(exchange: Exchange, guards: Guard[]): Promise<Response> {
  try {
    for (const guard of guards) {
      // Most guards return nothing, and each needless await runs all of Next's async hooks.
      const verdict = guard(exchange);
      const response = verdict && (await verdict);
      if (response) return response;
    }
    return await exchange.door.serve(exchange);
  } catch (error) {
    if (exchange.request.signal.aborted) return new Response(null, { status: 499 });
    exchange.report("internal_error", error);
    const message = maskedMessage(exchange.requestId);
    return refuse(exchange, { status: 500, code: "internal_error", message });
  }
}

function logExchange(exchange: Exchange, status: number, started: number): void {
  const { request, requestId, caller, messages, cause, token } = exchange;
  const names = (key: "method" | "tool"): string | undefined =>
    clip(messages.flatMap((message) => message[key] ?? []).join(), 200) || undefined;
  const otherwise = request.signal.aborted ? "cancelled" : status < 400 ? "ok" : "protocol_error";
  log(cause === undefined ? "info" : "error", {
    requestId,
    method: names("method") ?? request.method,
    tool: names("tool"),
    caller: caller.id,
    status,
    outcome: exchange.outcome ?? otherwise,
    durationMs: Math.round((performance.now() - started) * 10) / 10,
    error: cause === undefined ? undefined : describeError(cause, token),
  });
}
