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

/** Why a call failed, in words that are safe to show. Each door turns it into its own format. */
export class Failure extends ToolError {
  readonly code: FailureCode;
  /** The argument at fault, as in `holidays.2`. */
  readonly path: string | undefined;

  constructor(code: FailureCode, message: string, options: { hint?: string; path?: string } = {}) {
    super(message, options);
    this.code = code;
    this.path = options.path;
  }

  get text(): string {
    return this.hint ? `${this.message}\nHint: ${this.hint}` : this.message;
  }
}

export function maskedMessage(requestId: string): string {
  return `Something went wrong on the server. Its log has the cause, under request id ${requestId}.`;
}
