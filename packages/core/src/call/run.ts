import {
  MissingRequiredClientCapabilityError,
  ResourceNotFoundError,
  UrlElicitationRequiredError,
} from "@modelcontextprotocol/server";
import { hideReadSecrets } from "../log.ts";
import type { Awaitable, Context, RequestContext } from "../types.ts";
import { requestContexts } from "./context.ts";
import { Failure, reportError, ToolError } from "./errors.ts";

/** Five seconds under the routes' `maxDuration`, so the caller hears from us, not from the host. */
const DEFAULT_TIMEOUT_MS = 55_000;

/**
 * The boundary round every handler: it gives the context, keeps the time, and rejects only with
 * errors that are safe to show.
 */
export async function run<T>(
  request: RequestContext,
  handler: (context: Context) => Awaitable<T>,
  timeoutMs = DEFAULT_TIMEOUT_MS,
): Promise<T> {
  const { caller, client, headers, requestId, signal, sdk } = request;
  const controller = new AbortController();
  let reached = -Infinity;
  async function progress(done: number, outOf?: number, text?: string): Promise<void> {
    if (!Number.isFinite(done) || done <= reached) return;
    reached = done;
    const total = Number.isFinite(outOf) ? outOf : undefined;
    const message = text?.toWellFormed();
    if (request.progress) return request.progress(done, total, message);
    const progressToken = sdk?.mcpReq._meta?.progressToken;
    if (progressToken === undefined) return;
    const params = { progressToken, progress: done, total, message };
    // A caller that has gone away is no fault of the handler's: the signal tells it so.
    await sdk?.mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
  }
  const context = { caller, client, headers, requestId, sdk, progress, signal: controller.signal };
  requestContexts.set(context, () => request);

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
      const running = Promise.resolve(handler(context));
      request.onHandler?.(running);
      running.then(resolve, reject);
    });
  } catch (error) {
    throw await safeError(error, request);
  } finally {
    reached = Infinity;
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
}

const FOR_THE_CLIENT = [
  ResourceNotFoundError,
  UrlElicitationRequiredError,
  MissingRequiredClientCapabilityError,
];

async function safeError(error: unknown, request: RequestContext): Promise<unknown> {
  if (FOR_THE_CLIENT.some((kind) => error instanceof kind)) return error;
  if (!(error instanceof ToolError)) return reportError(error, request);
  const { code = "tool_error", path, resultFields } = error instanceof Failure ? error : {};
  const safe = (text: string): string => hideReadSecrets(text).toWellFormed();
  request.report(code);
  const hint = error.hint && safe(error.hint);
  return new Failure(code, safe(error.message), { hint, path, resultFields });
}
