import { challenge } from "../auth/challenge";
import type { Server } from "../mcp/server";
import { type Guard, refuse } from "./exchange";

/** Holds OAuth tokens to each tool's `scopes`. The challenge lets the client ask for more. */
export function checkScopes({ tools }: Server): Guard {
  return (exchange) => {
    const { caller, messages, headers } = exchange;
    if (caller.kind !== "oauth") return undefined;
    const needed = new Set(messages.flatMap(({ tool = "" }) => tools.get(tool)?.scopes ?? []));
    const missing = [...needed].filter((scope) => !caller.scopes.includes(scope));
    if (missing.length === 0) return undefined;
    return refuse(exchange, {
      status: 403,
      code: "insufficient_scope",
      message: `The token lacks the scope ${missing.join(", ")}. Sign in again and grant it.`,
      headers: challenge(headers, { error: "insufficient_scope", scope: [...needed].join(" ") }),
    });
  };
}
