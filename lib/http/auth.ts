import { challenge } from "../auth/challenge";
import { callerOfKey } from "../auth/keys";
import { authMode, env } from "../env";
import { type Exchange, refuse } from "./exchange";
import { spend } from "./rate-limit";

/** Finds out who is calling, and refuses strangers once a key or an issuer is set. */
export async function authenticate(exchange: Exchange): Promise<Response | undefined> {
  const { headers } = exchange;
  const bearer = /^Bearer\s+(.+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const apiKey = headers.get("x-api-key") || undefined;
  exchange.token = bearer ?? apiKey;

  const keyHolder = callerOfKey(bearer) ?? callerOfKey(apiKey);
  if (keyHolder) exchange.caller = keyHolder;
  if (keyHolder || authMode() === "open") return undefined;

  let problem = exchange.token ? "The key was refused." : "This server needs a key or token.";
  if (bearer && env().MCP_OAUTH_ISSUER) {
    const { verifyToken } = await import("../auth/oauth");
    const verdict = await verifyToken(bearer);
    if ("caller" in verdict) {
      exchange.caller = verdict.caller;
      return undefined;
    }
    if ("outage" in verdict) {
      // A 401 would make the client throw away a token that may be good.
      exchange.report("issuer_unavailable", verdict.outage);
      const message =
        "The token could not be checked, because its issuer did not answer. Try again.";
      const retry = { "retry-after": "5" };
      return refuse(exchange, { status: 503, code: "issuer_unavailable", message, headers: retry });
    }
    problem = verdict.problem;
  }

  // Failures spend the address's budget, which valid callers at that address do not use.
  return (
    (await spend(exchange, 1)) ??
    refuse(exchange, {
      status: 401,
      code: "unauthorized",
      message: problem,
      hint: "Send a valid one in the header Authorization: Bearer <token>.",
      headers: challenge(headers, exchange.token ? { error: "invalid_token" } : {}),
    })
  );
}
