import { inspect } from "node:util";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { hideSecrets, log } from "../log.ts";
import type { RequestContext } from "../types.ts";
import { withTimeout } from "../with-timeout.ts";

/** The options of `ToolError`. */
export interface ToolErrorOptions {
  /** Tells the model what to do next. */
  hint?: string;
  /** The underlying error. It is logged with secrets hidden, and is never sent to the client. */
  cause?: unknown;
}

/**
 * An error that is safe to show. Its message and hint reach the model, while any other error is
 * masked. Its `cause` is written to the server's log and is never sent to the client.
 *
 * @example
 * ```ts
 * import { ToolError } from "@next-mcp-starter/core";
 *
 * export async function fetchOrders(signal: AbortSignal): Promise<Response> {
 *   try {
 *     return await fetch("https://api.example.com/orders", { signal });
 *   } catch (cause) {
 *     throw new ToolError("The order service is unavailable.", { hint: "Try again later.", cause });
 *   }
 * }
 * ```
 */
export class ToolError extends Error {
  override readonly name: string = "ToolError";
  /** Tells the model what to do next. */
  readonly hint: string | undefined;

  constructor(message: string, options: ToolErrorOptions = {}) {
    super(message, options);
    this.hint = options.hint;
  }
}

/** The ways in which a call can fail. The HTTP API maps each code to a status. */
export type FailureCode =
  "invalid_arguments" | "tool_error" | "timeout" | "cancelled" | "internal_error";

interface FailureOptions {
  /** Tells the model what to do next. */
  hint?: string;
  /** The path of the invalid argument, such as `holidays.2`. */
  path?: string;
  /** Extra fields for the MCP result, such as `_meta`. */
  resultFields?: Partial<CallToolResult>;
}

/**
 * A failed call, with a code and a message that are safe to show. Each route converts it to its own
 * format. Handlers normally throw `ToolError` instead.
 */
export class Failure extends ToolError {
  readonly code: FailureCode;
  /** The path of the invalid argument, such as `holidays.2`. */
  readonly path: string | undefined;
  readonly resultFields: FailureOptions["resultFields"];

  constructor(code: FailureCode, message: string, options: FailureOptions = {}) {
    super(message, options);
    this.code = code;
    this.path = options.path;
    this.resultFields = options.resultFields;
  }

  /** The message, followed by the hint if there is one. */
  get text(): string {
    return this.hint ? `${this.message}\nHint: ${this.hint}` : this.message;
  }

  /** Converts the failure to an MCP tool result with `isError` set. */
  toResult(): CallToolResult {
    return { content: [{ type: "text", text: this.text }], isError: true, ...this.resultFields };
  }
}

/**
 * Adds a hint to a crash that happened after the tool finished, so a model does not repeat a write.
 */
export function withToolRanHint(error: unknown): unknown {
  if (!(error instanceof Failure) || error.code !== "internal_error") return error;
  const hint =
    "The tool did run, but its result could not be returned. Check what it changed before you call it again.";
  return new Failure(error.code, error.message, { hint });
}

/**
 * A `catch` callback that returns a `Failure` as an MCP error result, and rethrows other errors.
 */
export function failureAsResult(error: unknown): CallToolResult {
  if (error instanceof Failure) return error.toResult();
  throw error;
}

/**
 * Reports an unexpected error to the log and `onError`, and returns a failure that is safe to show.
 */
export async function reportError(thrown: unknown, context: RequestContext): Promise<Failure> {
  const { server, requestId, caller, headers, token } = context;
  const error = thrown ?? new Error("A handler threw nothing.");
  context.report("internal_error", error);
  try {
    // The hook is awaited because a serverless host may freeze the process after the response.
    await withTimeout(2000, server.onError?.(error, { requestId, caller, headers }));
  } catch (failure) {
    log("error", { requestId, message: "onError failed.", error: failure }, token);
  }
  let message = `Something went wrong on the server. Its log has the cause, under request id ${requestId}.`;
  if (process.env.NODE_ENV === "development") {
    // Next applies source maps to a stack trace when the error is inspected.
    console.error(hideSecrets(inspect(error), token));
    message = hideSecrets(error instanceof Error ? error.message : inspect(error), token);
  }
  return new Failure("internal_error", message);
}
