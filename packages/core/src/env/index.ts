import { log, warnOnce } from "../log.ts";
import type { ServerDefinition } from "../types.ts";
import { typedValues } from "./files.ts";
import { changedSetting, type Lost, lostSettings } from "./lost.ts";
import { DEFAULTS, originOf, readEnv, type Settings } from "./read.ts";

type Env = Settings & { problem?: string; lost: Lost[] };
type Access = Pick<ServerDefinition, "verifyToken" | "requireAuth" | "authorizationServers">;

let current: Env | undefined;

/**
 * The settings, read at run time: Next would fix `process.env.NEXT_PUBLIC_…` at build time. If one
 * that decides who gets in is bad, `problem` says which.
 */
export function env(): Env {
  current ??= load(process.env);
  return current;
}

function load(loaded: NodeJS.ProcessEnv): Env {
  const inEffect = Object.entries(loaded).map(([name, value = ""]) => ({ name, value, place: "" }));
  const typed = process.env.NEXT_RUNTIME ? typedValues(loaded) : [];
  const lost = lostSettings([...typed, ...inEffect.filter(({ value }) => value.trim())], loaded);
  try {
    const changed = changedSetting(typed, loaded);
    if (changed) throw new Error(changed);
    return Object.assign(readEnv(loaded, warnOnce), { lost });
  } catch (error) {
    const problem = `Bad settings: ${(error as Error).message}`;
    log("error", { message: problem });
    return { ...DEFAULTS, problem, lost };
  }
}

const NEEDS_AUTH =
  "This server requires auth, and has none. Set MCP_API_KEY or MCP_OAUTH_ISSUER, and start or deploy it again.";
const BAD_SETTING = "This server has a bad setting, which its log names.";

/** Why the endpoint serves nobody, if so: a `reason` for the log, and a `message` for anyone. */
export function getDisabledReason(server: Access): { reason: string; message: string } | undefined {
  const { problem, lost, MCP_API_KEY: keys, MCP_OAUTH_ISSUER: issuer } = env();
  if (problem) return { reason: problem, message: BAD_SETTING };
  const wouldBeOpen = !keys && !issuer && !server.verifyToken;
  // A lost setting matters only where it would let in more callers than were meant.
  const limitsTokens = ({ setting }: Lost): boolean => /AUDIENCE|SCOPES/.test(setting);
  const risks = lost.filter((one) => wouldBeOpen || (issuer && limitsTokens(one)));
  // A developer's shell or app often has a similar name for something else.
  const isOnlyWarning = (one: Lost): boolean =>
    one.isSimilarName && process.env.NODE_ENV === "development";
  for (const { why } of risks.filter(isOnlyWarning)) {
    warnOnce(`${why} In production this would disable the endpoint.`);
  }
  const loss = risks.find((one) => !isOnlyWarning(one));
  const reason = loss && `Bad settings: ${loss.why}`;
  if (wouldBeOpen && server.requireAuth && process.env.NODE_ENV === "production") {
    return { reason: reason ?? NEEDS_AUTH, message: NEEDS_AUTH };
  }
  return reason ? { reason, message: BAD_SETTING } : undefined;
}

/** To a client, a token that `verifyToken` checks is a key. A server that is shut is never open. */
export function authMode(server: Access): "open" | "key" | "oauth" | "key+oauth" {
  const keys = env().MCP_API_KEY || server.verifyToken;
  if (server.authorizationServers?.length) return env().MCP_API_KEY ? "key+oauth" : "oauth";
  if (env().MCP_OAUTH_ISSUER) return keys ? "key+oauth" : "oauth";
  return keys || getDisabledReason(server) ? "key" : "open";
}

/** Whether clients are told where to sign in. */
export function usesOAuth(server: Access): boolean {
  return Boolean(env().MCP_OAUTH_ISSUER || server.authorizationServers?.length);
}

export function configuredOrigin(): string | undefined {
  return originOf(env());
}

/** True in a running production build, and not while it is being built. */
export function isProductionServer(): boolean {
  const isBuilding = process.env.NEXT_PHASE === "phase-production-build";
  return process.env.NODE_ENV === "production" && Boolean(process.env.NEXT_RUNTIME) && !isBuilding;
}
