import type { Visit } from "../mcp/context";

/** One HTTP request on its way through the guards, with what they have found so far. */
export interface Exchange extends Visit {
  request: Request;
  door: Door;
  /** The key or token that was sent. */
  token?: string;
  /** The parsed JSON of a POST. Undefined when it had no body. */
  body?: unknown;
  /** What the body asks for: one entry, or several for a batch. */
  messages: Message[];
  /** Added to whatever response goes out. */
  responseHeaders: Record<string, string>;
  outcome?: string;
  cause?: unknown;
}

export interface Message {
  method?: string;
  tool?: string;
}

/** A guard answers the request, or returns nothing to let it pass. */
export type Guard = (exchange: Exchange) => Response | undefined | Promise<Response | undefined>;

/** Why a request was not served, and what to change. */
interface Refusal {
  status: number;
  code: string;
  message: string;
  hint?: string;
  path?: string;
  headers?: Record<string, string>;
}

/** A way in to the tools. It has a format of its own, and no guards of its own. */
export interface Door {
  /** The methods that it serves for this request, besides OPTIONS. */
  methods(request: Request): string[];
  messages(exchange: Exchange): Message[];
  errorBody(refusal: Refusal, exchange: Exchange): unknown;
  serve(exchange: Exchange): Response | Promise<Response>;
}

export function refuse(exchange: Exchange, refusal: Refusal): Response {
  exchange.report(refusal.code);
  const { status, headers } = refusal;
  return Response.json(exchange.door.errorBody(refusal, exchange), { status, headers });
}
