import { ResourceNotFoundError } from "@modelcontextprotocol/server";
import type { Awaitable, Call, Context } from "./context";
import { Failure, maskedMessage, ToolError } from "./errors";

/** Five seconds under the routes' `maxDuration`, so the caller hears from us, not from the host. */
const DEFAULT_TIMEOUT_MS = 55_000;

/**
 * The boundary round every handler: it gives the context, keeps the time, and rejects only with
 * errors that are safe to show.
 */
export async function run<T>(
  { visit, signal, sdk }: Call,
  handler: (context: Context) => Awaitable<T>,
  timeoutMs = DEFAULT_TIMEOUT_MS,
): Promise<T> {
  const controller = new AbortController();
  let finished = false;
  const context: Context = {
    signal: controller.signal,
    async progress(progress, total, message) {
      const progressToken = sdk?.mcpReq._meta?.progressToken;
      if (progressToken === undefined || finished) return;
      const params = { progressToken, progress, total, message };
      // A caller that has gone away is no fault of the handler's: the signal tells it so.
      await sdk?.mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
    },
    caller: visit.caller,
    headers: visit.headers,
    requestId: visit.requestId,
    sdk,
  };

  let stop: (failure: Failure) => void;
  const cancel = (): void => stop(new Failure("cancelled", "The caller cancelled the request."));
  const timer = setTimeout(() => {
    stop(new Failure("timeout", `The call timed out after ${timeoutMs / 1000} s and was stopped.`));
  }, timeoutMs);
  try {
    return await new Promise<T>((resolve, reject) => {
      stop = (failure) => {
        reject(failure);
        controller.abort(failure);
      };
      if (signal.aborted) return cancel();
      signal.addEventListener("abort", cancel);
      Promise.resolve(handler(context)).then(resolve, reject);
    });
  } catch (error) {
    throw safeError(error, visit);
  } finally {
    finished = true;
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
}

/** A BigInt or a cycle must fail inside the boundary: past it, the SDK never answers at all. */
export function sendable<T>(result: T): T {
  JSON.stringify(result);
  return result;
}

function safeError(error: unknown, visit: Call["visit"]): Failure | ResourceNotFoundError {
  if (error instanceof ResourceNotFoundError) return error;
  if (error instanceof ToolError) {
    const failure =
      error instanceof Failure ? error : new Failure("tool_error", error.message, error);
    visit.report(failure.code);
    return failure;
  }
  visit.report("internal_error", error ?? "A handler threw nothing.");
  return new Failure("internal_error", maskedMessage(visit.requestId));
}
