import { reportError } from "../call/errors.ts";
import type { Message } from "../protocol/messages.ts";
import type { RequestContext } from "../types.ts";

/** The context that guards and endpoints receive: the request context plus its HTTP details. */
export interface HttpContext extends RequestContext {
  /** The incoming request. The built-in guards consume its body, so read `body` instead. */
  request: Request;
  /** The endpoint that serves the request after the guards. */
  endpoint: Endpoint;
  /**
   * The parsed JSON body of a POST. It is undefined if there is none, or until the body is read.
   */
  body?: unknown;
  /** A summary of each message in the body. A batch has several. */
  messages: Message[];
  /** Headers to add to the response, whichever guard or endpoint produces it. */
  responseHeaders: Record<string, string>;
  /** Why the SDK rejected the request. It is written to the log. */
  reason?: string;
  /** For a streaming response, a promise that settles when the stream ends. */
  streamed?: Promise<unknown>;
}

/** A check that runs before the endpoint. Return a response to stop, or undefined to continue. */
export type Guard = (context: HttpContext) => Response | undefined | Promise<Response | undefined>;

/** Describes why a request was rejected, and what the caller should change. */
export interface Refusal {
  /** The HTTP status. */
  status: number;
  /** A machine-readable code, which is logged as the request's `outcome`. */
  code: string;
  /** Says what went wrong. The caller sees it. */
  message: string;
  /** Tells the caller what to do next. */
  hint?: string;
  /** The path of the invalid argument, such as `holidays.2`. */
  path?: string;
  /** Extra response headers, such as `Retry-After`. */
  headers?: Record<string, string>;
}

/** The part of a route that runs after the guards. It also defines the format of errors. */
export interface Endpoint {
  /** Returns the HTTP methods that are allowed for this request, besides OPTIONS. */
  methods(request: Request): string[];
  /** Summarizes the parsed body, for rate limits, scope checks and the log. */
  messages(context: HttpContext): Message[];
  /** Builds the JSON body of an error response. */
  errorBody(refusal: Refusal, context: HttpContext): unknown;
  /** Handles a request that has passed every guard. */
  serve(context: HttpContext): Response | Promise<Response>;
}

/**
 * Builds an error response in the endpoint's own format, and records its code for the log. Return
 * it from a guard to reject the request.
 *
 * @example
 * ```ts
 * import { type Guard, refuse } from "@next-mcp-starter/core/http";
 *
 * export const requireTenant: Guard = (context) => {
 *   if (context.headers.has("x-tenant")) return undefined;
 *   return refuse(context, {
 *     status: 400,
 *     code: "missing_tenant",
 *     message: "The request names no tenant.",
 *     hint: "Send the X-Tenant header.",
 *   });
 * };
 * ```
 */
export function refuse(context: HttpContext, refusal: Refusal): Response {
  context.report(refusal.code);
  const { status, headers } = refusal;
  return Response.json(context.endpoint.errorBody(refusal, context), { status, headers });
}

/** Reports an unexpected error, and returns a 500 response that is safe to show. */
export async function respondToCrash(context: HttpContext, error: unknown): Promise<Response> {
  const { code, message } = await reportError(error, context);
  return refuse(context, { status: 500, code, message });
}
