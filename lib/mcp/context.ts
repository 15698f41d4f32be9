import type { ServerContext } from "@modelcontextprotocol/server";

export interface Caller {
  /** `key:<fingerprint>`, `user:<subject>`, `ip:<address>`, or `local` over stdio. */
  id: string;
  kind: "key" | "oauth" | "anonymous";
  /** An OAuth token's scopes. A key passes every scope check, and has `["*"]` here. */
  scopes: string[];
  /** An OAuth token's verified claims. */
  claims?: Record<string, unknown>;
}

/** A handler's second argument. */
export interface Context {
  /** Aborts when the caller cancels or disconnects, or the time is up. Pass it to `fetch`. */
  signal: AbortSignal;
  /** Tells the caller how far the work is, if it asked to be told. `done` must increase. */
  progress(done: number, total?: number, message?: string): Promise<void>;
  caller: Caller;
  headers: Headers;
  requestId: string;
  /** The SDK's own context. Absent when the call came over plain HTTP. */
  sdk: ServerContext | undefined;
}

/** What a door (MCP over HTTP, plain HTTP or stdio) knows of the request behind a call. */
export interface Visit extends Pick<Context, "caller" | "headers" | "requestId"> {
  /** Notes a failure for the log, with what was thrown if that was unexpected. */
  report(outcome: string, cause?: unknown): void;
  /** True while the SDK is still answering, which may be after the response has begun. */
  open?: boolean;
  onClose?(): void;
}

export interface Call {
  visit: Visit;
  signal: AbortSignal;
  sdk?: ServerContext;
}

export type Awaitable<T> = T | PromiseLike<T>;

/** By argument or variable name: suggestions for what the user has typed so far. */
export type Completers = Record<string, (typed: string, context: Context) => Awaitable<string[]>>;
