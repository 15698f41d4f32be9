import { env } from "../env/index.ts";
import { count } from "../rate/count.ts";
import { type HttpContext, refuse } from "./context.ts";

/** Counts the request before its body is read, so that invalid bodies count too. */
export function limitRate(context: HttpContext): Promise<Response | undefined> {
  return consumeRateLimit(context, 1);
}

/** Counts the rest of a batch's messages. */
export function limitBatch(context: HttpContext): Promise<Response | undefined> | undefined {
  return context.messages.length > 1
    ? consumeRateLimit(context, context.messages.length - 1)
    : undefined;
}

export async function consumeRateLimit(
  context: HttpContext,
  messages: number,
): Promise<Response | undefined> {
  const limit = env().MCP_RATE_LIMIT;
  if (limit === 0) return undefined;
  const { used, resetMs } = await count(context.server.name, context.caller.id, messages);
  if (used <= limit) return undefined;
  const seconds = Math.max(1, Math.ceil(resetMs / 1000));
  return refuse(context, {
    status: 429,
    code: "rate_limited",
    message: `Over the limit of ${limit} messages a minute. Try again in ${seconds} s.`,
    headers: { "retry-after": String(seconds) },
  });
}
