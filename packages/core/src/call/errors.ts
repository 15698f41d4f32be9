import { inspect } from "node:util";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { hideSecrets, log } from "../log.ts";
import type { RequestContext } from "../types.ts";
import { withTimeout } from "../with-timeout.ts";

/** An error that is safe to show. Its message and hint reach the model; any other is masked. */
export class ToolError extends Error {
  override readonly name: string = "ToolError";
  readonly hint: string | undefined;

  constructor(message: string, options: { hint?: string } = {}) {
    super(message);
    this.hint = options.hint;
  }
}

export type FailureCode =
  "invalid_arguments" | "tool_error" | "timeout" | "cancelled" | "internal_error";

interface FailureOptions {
  hint?: string;
  path?: string;
  /** More fields for the MCP result, such as `_meta`. */
  resultFields?: Partial<CallToolResult>;
}

/** Why a call failed, in words that are safe to show. Each route turns it into its own format. */
export class Failure extends ToolError {
  readonly code: FailureCode;
  /** The argument at fault, as in `holidays.2`. */
  readonly path: string | undefined;
  readonly resultFields: FailureOptions["resultFields"];

  constructor(code: FailureCode, message: string, options: FailureOptions = {}) {
    super(message, options);
    this.code = code;
    this.path = options.path;
    this.resultFields = options.resultFields;
  }

  get text(): string {
    return this.hint ? `${this.message}\nHint: ${this.hint}` : this.message;
  }

  toResult(): CallToolResult {
    return { content: [{ type: "text", text: this.text }], isError: true, ...this.resultFields };
  }
}

/** For a crash that came after the tool had finished, so that a model does not repeat a write. */
export function withToolRanHint(error: unknown): unknown {
  if (!(error instanceof Failure) || error.code !== "internal_error") return error;
  const hint =
    "The tool did run, but its result could not be returned. Check what it changed before you call it again.";
  return new Failure(error.code, error.message, { hint });
}

/** For `catch`: MCP gives a tool's failure as a result. Anything else is thrown on. */
export function failureAsResult(error: unknown): CallToolResult {
  if (error instanceof Failure) return error.toResult();
  throw error;
}

/** Reports a crash to the log and to `onError`, and gives what the caller may be told of it. */
export async function reportError(thrown: unknown, context: RequestContext): Promise<Failure> {
  const { server, requestId, caller, headers, token } = context;
  const error = thrown ?? new Error("A handler threw nothing.");
  context.report("internal_error", error);
  try {
    // Awaited, because a serverless host may freeze the process once it has answered.
    await withTimeout(2000, server.onError?.(error, { requestId, caller, headers }));
  } catch (failure) {
    log("error", { requestId, message: "onError failed.", error: failure }, token);
  }
  let message = `Something went wrong on the server. Its log has the cause, under request id ${requestId}.`;
  if (process.env.NODE_ENV === "development") {
    // Next maps a stack to the source lines when the error is inspected.
    console.error(hideSecrets(inspect(error), token));
    message = hideSecrets(error instanceof Error ? error.message : inspect(error), token);
  }
  return new Failure("internal_error", message);
}
