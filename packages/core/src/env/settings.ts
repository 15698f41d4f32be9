// The parser for each setting. These are plain functions, because zod would load twice at startup.
import { isSecure, readUrl } from "../url.ts";
import { isScope, parseBoolean, splitList, toOrigin } from "./values.ts";

/** Matches a placeholder that a shell or deployment tool failed to expand, such as `${KEY}`. */
const UNEXPANDED = /\$\{\w+.*\}|\$\(\w+\)|\{\{.+\}\}|^\$[A-Z_][A-Z\d_]*$|^%\w+%$/;
/**
 * Matches a reference to a secret in 1Password, Azure Key Vault, AWS, Google Cloud, dotenvx or
 * similar.
 */
const SECRET_REFERENCE =
  /^([a-z][\w+.-]*:\/\/|@Microsoft\.\w+\(|arn:aws[\w-]*:|projects\/[^/]+\/secrets\/|(vault|secretref|encrypted):|ENC\[)/i;

/** These settings control access, so an invalid one disables the endpoint. */
export const ACCESS_SETTINGS = {
  MCP_API_KEY(value: string): string[] {
    const keys = splitList(value);
    if (keys.length === 0) fail("is set, but holds no key");
    if (keys.some((key) => UNEXPANDED.test(key))) fail("holds a variable's name, not its value");
    if (keys.some((key) => SECRET_REFERENCE.test(key))) {
      fail("holds a reference to a secret, which was never replaced by its value");
    }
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
    splitList(value).map((entry) =>
      entry === "*" ? entry : (toOrigin(entry) ?? fail("must be like https://example.com")),
    ),
  MCP_RATE_LIMIT: (value: string): number =>
    /^\d{1,12}$/.test(value)
      ? Number(value)
      : fail("must be a whole number of messages a minute, or 0 for no limit"),
};

/**
 * An app may use these variables for its own purposes, so an invalid one is ignored with a warning.
 */
export const OTHER_SETTINGS = {
  NEXT_PUBLIC_APP_URL: origin,
  MCP_REDIS_URL: redisUrl,
  REDIS_URL: redisUrl,
  MCP_DIAGNOSTICS: (value: string): boolean => parseBoolean(value) ?? fail("must be true or false"),
  /** The tool that uses this setting validates it. */
  DEFAULT_TIMEZONE: String,
  // Vercel sets these.
  VERCEL: String,
  VERCEL_ENV: String,
  VERCEL_PROJECT_PRODUCTION_URL: origin,
};

function origin(value: string): string {
  return readUrl(value)?.origin ?? fail("must be like https://example.com");
}

function redisUrl(url: string): string {
  const isRedis = /^rediss?:\/\/./i.test(url) && URL.canParse(url);
  return isRedis ? url : fail("must be a redis:// or rediss:// URL");
}

function fail(problem: string): never {
  throw new Error(problem);
}
