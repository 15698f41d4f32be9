import { challenge } from "../auth/challenge.ts";
import { identify } from "../auth/identify.ts";
import { reportError } from "../call/errors.ts";
import { authMode } from "../env/index.ts";
import { type HttpContext, refuse } from "./context.ts";
import { consumeRateLimit } from "./rate-limit.ts";

/**
 * Identifies the caller. Rejects unauthenticated callers if a key, issuer or `verifyToken` is set.
 */
export async function authenticate(context: HttpContext): Promise<Response | undefined> {
  const { headers, server } = context;
  const bearer = /^Bearer\s+(.+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const apiKey = headers.get("x-api-key") || undefined;
  context.token = bearer ?? apiKey;
  if (authMode(server) === "open") return undefined;

  const verdict = await identify({ bearer, apiKey, headers }, server);
  if ("caller" in verdict) {
    context.caller = verdict.caller;
    return undefined;
  }
  // A wrong token counts against the address's rate limit, which valid callers do not use. A request
  // with no token is never limited, because the challenge is how a new user starts to sign in.
  if ("problem" in verdict) {
    return (
      (context.token ? await consumeRateLimit(context, 1) : undefined) ??
      refuse(context, {
        status: 401,
        code: "unauthorized",
        message: verdict.problem,
        hint: "Send a valid one in the header Authorization: Bearer <token>.",
        headers: challenge(context, context.token && "invalid_token"),
      })
    );
  }
  // Respond with 503, because a 401 would make the client discard a token that may be valid.
  const { outage, message } = verdict;
  const code = "issuer_unavailable";
  await reportError(outage, context);
  context.report(code, outage ?? message);
  return refuse(context, { status: 503, code, message, headers: { "retry-after": "5" } });
}
