import { log, warnOnce } from "../log";
import { isSecure, readUrl } from "../url";
import { checkEnvFiles } from "./files";
import { cleanValues, isScope, isZone, misspeltAuthVariables, splitList, toOrigin } from "./values";

function fail(problem: string): never {
  throw new Error(problem);
}

const text = (value: string): string => value;
const origin = (value: string): string =>
  readUrl(value)?.origin ?? fail("must be like https://example.com");

/** How each setting is read. Plain functions, because zod would be loaded twice at start-up. */
const SETTINGS = {
  NEXT_PUBLIC_APP_URL: origin,
  MCP_API_KEY(value: string): string[] {
    const keys = splitList(value);
    if (keys.length === 0) fail("is set, but holds no key");
    if (keys.some((key) => key.length < 16)) fail("needs keys of 16 characters or more");
    const isPlain = keys.every((key) => /^[!-~]+$/.test(key));
    return isPlain ? keys : fail("needs keys of plain ASCII with no spaces, separated by commas");
  },
  MCP_OAUTH_ISSUER(url: string): string {
    if (!isSecure(url) || /[?#]/.test(url)) fail("must be an https:// URL with no query");
    return url.includes("/.well-known/") ? fail("must be the issuer, not its metadata URL") : url;
  },
  MCP_OAUTH_AUDIENCE: (value: string): string => value || fail("is blank"),
  MCP_OAUTH_SCOPES(value: string): string[] {
    const scopes = splitList(value.replace(/\s+/g, ","));
    const isPlain = scopes.length > 0 && scopes.every(isScope);
    return isPlain ? scopes : fail("needs scopes of plain ASCII, separated by spaces or commas");
  },
  MCP_ALLOWED_ORIGINS: (value: string): string[] =>
    splitList(value).map((one) =>
      one === "*" ? one : (toOrigin(one) ?? fail("must be like https://example.com")),
    ),
  MCP_RATE_LIMIT: (value: string): number =>
    /^\d{1,12}$/.test(value)
      ? Number(value)
      : fail("must be a whole number of messages a minute, or 0 for no limit"),
  REDIS_URL: (url: string): string =>
    /^rediss?:\/\/./i.test(url) && URL.canParse(url)
      ? url
      : fail("must be a redis:// or rediss:// URL"),
  MCP_DIAGNOSTICS: (value: string): boolean =>
    /^(true|1|yes|on|y|enabled)$/i.test(value) ||
    (/^(false|0|no|off|n|disabled)$/i.test(value) ? false : fail("must be true or false")),
  DEFAULT_TIMEZONE: (value: string): string =>
    isZone(value) ? value : fail("must be like Europe/Berlin or +05:30"),
  // Vercel sets these.
  VERCEL: text,
  VERCEL_ENV: text,
  VERCEL_PROJECT_PRODUCTION_URL: origin,
};

const DEFAULTS = {
  MCP_ALLOWED_ORIGINS: [] as string[],
  MCP_RATE_LIMIT: 600,
  MCP_DIAGNOSTICS: false,
};

type Env = typeof DEFAULTS & { [K in keyof typeof SETTINGS]?: ReturnType<(typeof SETTINGS)[K]> };

/** Checks the settings. The error names each bad variable, and never shows a value. */
export function readEnv(source: Record<string, string | undefined>): Env {
  const values = cleanValues(source);
  const data: Env = { ...DEFAULTS };
  const problems: string[] = [];
  for (const [name, read] of Object.entries(SETTINGS)) {
    try {
      if (values[name] !== undefined) Object.assign(data, { [name]: read(values[name]) });
    } catch (error) {
      problems.push(`${name} ${(error as Error).message}`);
    }
  }
  problems.push(...misspeltAuthVariables(values));
  if (data.MCP_OAUTH_ISSUER && !data.MCP_OAUTH_AUDIENCE && !configuredOrigin(data)) {
    problems.push("MCP_OAUTH_ISSUER needs NEXT_PUBLIC_APP_URL or MCP_OAUTH_AUDIENCE as well");
  }
  for (const name of ["MCP_OAUTH_AUDIENCE", "MCP_OAUTH_SCOPES"] as const) {
    if (data[name] && values.MCP_OAUTH_ISSUER === undefined) {
      problems.push(`${name} protects nothing without MCP_OAUTH_ISSUER`);
    }
  }
  if (problems.length === 0) return data;
  throw new Error(`Bad settings: ${problems.join("; ")}.`);
}

let current: (Env & { problem?: string }) | undefined;

/**
 * The settings, read at run time: Next would fix `process.env.NEXT_PUBLIC_…` at build time. If one
 * is bad, `problem` says which, and the server is closed with a list of no keys.
 */
export function env(): Env & { problem?: string } {
  if (current) return current;
  try {
    if (process.env.NEXT_RUNTIME) checkEnvFiles(process.env.NODE_ENV);
    current = readEnv(process.env);
    for (const message of warningsFor(current)) warnOnce(message);
  } catch (error) {
    current = { ...DEFAULTS, MCP_API_KEY: [], problem: (error as Error).message };
    log("error", { message: current.problem });
  }
  return current;
}

function* warningsFor({ MCP_OAUTH_AUDIENCE: audience, MCP_OAUTH_SCOPES }: Env): Generator<string> {
  if (audience && !/^https?:\/\//.test(audience) && !MCP_OAUTH_SCOPES) {
    yield "MCP_OAUTH_AUDIENCE is no URL, so tokens that were granted nothing may carry it. Set MCP_OAUTH_SCOPES to refuse them.";
  }
  const { pathname = "/" } = readUrl(cleanValues(process.env).NEXT_PUBLIC_APP_URL ?? "") ?? {};
  if (pathname !== "/") {
    yield "NEXT_PUBLIC_APP_URL has a path, which is ignored. The endpoint's is `path` in defineServer.";
  }
}

export function configuredOrigin(from: Env = env()): string | undefined {
  return from.NEXT_PUBLIC_APP_URL ?? from.VERCEL_PROJECT_PRODUCTION_URL;
}

/** To a client, a token that the owner's `verifyToken` checks is a key like any other. */
export function authMode(server: {
  verifyToken?: unknown;
}): "open" | "key" | "oauth" | "key+oauth" {
  const keys = env().MCP_API_KEY || server.verifyToken;
  if (env().MCP_OAUTH_ISSUER) return keys ? "key+oauth" : "oauth";
  return keys ? "key" : "open";
}

/** True in a running production build, and not while it is being built. */
export function isProductionServer(): boolean {
  const isBuilding = process.env.NEXT_PHASE === "phase-production-build";
  return process.env.NODE_ENV === "production" && Boolean(process.env.NEXT_RUNTIME) && !isBuilding;
}
