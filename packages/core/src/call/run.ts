import {
  MissingRequiredClientCapabilityError,
  ResourceNotFoundError,
  UrlElicitationRequiredError,
} from "@modelcontextprotocol/server";
import { hideReadSecrets, log } from "../log.ts";
import type { Awaitable, Context, RequestContext } from "../types.ts";
import { requestContexts } from "./context.ts";
import { Failure, reportError, ToolError } from "./errors.ts";

/**
 * Five seconds less than the routes' `maxDuration`, so the caller gets our error, not the host's.
 */
const DEFAULT_TIMEOUT_MS = 55_000;

/**
 * Runs a handler. This builds the handler's context, enforces the timeout and cancellation, and
 * rejects only with errors that are safe to show.
 */
export async function run<T>(
  request: RequestContext,
  handler: (context: Context) => Awaitable<T>,
  timeoutMs = DEFAULT_TIMEOUT_MS,
): Promise<T> {
  const { caller, client, headers, requestId, signal, sdk } = request;
  const controller = new AbortController();
  let lastProgress = -Infinity;
  async function progress(done: number, outOf?: number, text?: string): Promise<void> {
    if (!Number.isFinite(done) || done <= lastProgress) return;
    lastProgress = done;
    const total = Number.isFinite(outOf) ? outOf : undefined;
    const message = text?.toWellFormed();
    if (request.progress) return request.progress(done, total, message);
    const progressToken = sdk?.mcpReq._meta?.progressToken;
    if (progressToken === undefined) return;
    const params = { progressToken, progress: done, total, message };
    // A disconnected caller must not make the handler throw. The abort signal already reports it.
    await sdk?.mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
  }
  const context = { caller, client, headers, requestId, sdk, progress, signal: controller.signal };
  // This lets `accessTo` find the request from the handler's context.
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
    throw await toSafeError(error, request);
  } finally {
    // No progress is sent after the call has ended.
    lastProgress = Infinity;
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
}

const CLIENT_FACING_ERRORS = [
  ResourceNotFoundError,
  UrlElicitationRequiredError,
  MissingRequiredClientCapabilityError,
];

async function toSafeError(error: unknown, request: RequestContext): Promise<unknown> {
  if (CLIENT_FACING_ERRORS.some((kind) => error instanceof kind)) return error;
  if (!(error instanceof ToolError)) return reportError(error, request);
  const { code = "tool_error", path, resultFields } = error instanceof Failure ? error : {};
  const sanitize = (text: string): string => hideReadSecrets(text).toWellFormed();
  request.report(code);
  if (error.cause !== undefined) {
    // `report` treats a cause as a crash and keeps one per request, so in a batch this cause could
    // displace a real crash. It gets a log line of its own instead.
    const { requestId, token } = request;
    log("error", { requestId, message: "A ToolError had a cause.", error: error.cause }, token);
  }
  const hint = error.hint && sanitize(error.hint);
  return new Failure(code, sanitize(error.message), { hint, path, resultFields });
}
