import { log, warnOnce } from "../log.ts";
import type { ServerDefinition } from "../types.ts";
import { explainChangedSetting, findLostSettings, type LostSetting } from "./compare.ts";
import { readWrittenValues } from "./files.ts";
import { DEFAULTS, originOf, readEnv, type Settings } from "./read.ts";

type Env = Settings & { problem?: string; lost: LostSetting[] };
type Access = Pick<ServerDefinition, "verifyToken" | "requireAuth" | "authorizationServers">;

let current: Env | undefined;

/**
 * Returns the validated settings. They are read at run time, because Next would inline
 * `process.env.NEXT_PUBLIC_…` at build time. If a setting that controls access is invalid,
 * `problem` describes it.
 */
export function env(): Env {
  current ??= load(process.env);
  return current;
}

function load(loaded: NodeJS.ProcessEnv): Env {
  const inEffect = Object.entries(loaded).map(([name, value = ""]) => ({
    name,
    value,
    source: "",
  }));
  const written = process.env.NEXT_RUNTIME ? readWrittenValues(loaded) : [];
  const lost = findLostSettings(
    [...written, ...inEffect.filter(({ value }) => value.trim())],
    loaded,
  );
  try {
    const changed = explainChangedSetting(written, loaded);
    if (changed) throw new Error(changed);
    return Object.assign(readEnv(loaded, warnOnce), { lost });
  } catch (error) {
    const problem = `Bad settings: ${(error as Error).message}`;
    log("error", { message: problem });
    return { ...DEFAULTS, problem, lost };
  }
}

const NEEDS_AUTH =
  "This server requires auth, but none is configured. Set MCP_API_KEY or MCP_OAUTH_ISSUER, and restart or redeploy it.";
const BAD_SETTING = "This server has a bad setting. See its log for details.";

/**
 * Explains why a configuration error disables the endpoint, if one does. `reason` is for the log,
 * and `message` is safe to show to any caller.
 */
export function getDisabledReason(server: Access): { reason: string; message: string } | undefined {
  const { problem, lost, MCP_API_KEY: keys, MCP_OAUTH_ISSUER: issuer } = env();
  if (problem) return { reason: problem, message: BAD_SETTING };
  const wouldBeOpen = !keys && !issuer && !server.verifyToken;
  // A setting that failed to load matters only if its absence admits more callers than intended.
  const restrictsTokens = ({ setting }: LostSetting): boolean => /AUDIENCE|SCOPES/.test(setting);
  const risks = lost.filter((entry) => wouldBeOpen || (issuer && restrictsTokens(entry)));
  // A developer's shell or app often uses a similar name for something else.
  const isOnlyWarning = (entry: LostSetting): boolean =>
    entry.isSimilarName && process.env.NODE_ENV === "development";
  for (const { why } of risks.filter(isOnlyWarning)) {
    warnOnce(`${why} In production this would disable the endpoint.`);
  }
  const blocker = risks.find((entry) => !isOnlyWarning(entry));
  const reason = blocker && `Bad settings: ${blocker.why}`;
  if (wouldBeOpen && server.requireAuth && process.env.NODE_ENV === "production") {
    return { reason: reason ?? NEEDS_AUTH, message: NEEDS_AUTH };
  }
  return reason ? { reason, message: BAD_SETTING } : undefined;
}

/**
 * Returns how clients must authenticate. A token that `verifyToken` checks counts as a key. A
 * server that is disabled by a configuration error is never reported as open.
 */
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
