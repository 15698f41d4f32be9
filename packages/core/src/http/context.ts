import { reportError } from "../call/errors.ts";
import type { Message } from "../protocol/messages.ts";
import type { RequestContext } from "../types.ts";

/** The request's record, with what only HTTP has. */
export interface HttpContext extends RequestContext {
  request: Request;
  endpoint: Endpoint;
  /** The parsed JSON of a POST. Undefined when it had no body. */
  body?: unknown;
  /** What the body asks for: one entry, or several for a batch. */
  messages: Message[];
  /** Added to whatever response goes out. */
  responseHeaders: Record<string, string>;
  /** For the log: why the SDK refused the request. */
  reason?: string;
  /** For an answer that streams: settles when the stream is over. */
  streamed?: Promise<unknown>;
}

/** A guard answers the request, or returns nothing to let it pass. */
export type Guard = (context: HttpContext) => Response | undefined | Promise<Response | undefined>;

/** Why a request was not served, and what to change. */
interface Refusal {
  status: number;
  code: string;
  message: string;
  hint?: string;
  path?: string;
  headers?: Record<string, string>;
}

/** What a route does behind the guards, and its format. */
export interface Endpoint {
  /** The methods that it serves for this request, besides OPTIONS. */
  methods(request: Request): string[];
  messages(context: HttpContext): Message[];
  errorBody(refusal: Refusal, context: HttpContext): unknown;
  serve(context: HttpContext): Response | Promise<Response>;
}

export function refuse(context: HttpContext, refusal: Refusal): Response {
  context.report(refusal.code);
  const { status, headers } = refusal;
  return Response.json(context.endpoint.errorBody(refusal, context), { status, headers });
}

/** Reports what was thrown, and answers with a 500 that is safe to show. */
export async function crashed(context: HttpContext, error: unknown): Promise<Response> {
  const { code, message } = await reportError(error, context);
  return refuse(context, { status: 500, code, message });
}
