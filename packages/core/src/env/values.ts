import { readUrl } from "../url.ts";

export const AUTH_VARIABLES = [
  "MCP_API_KEY",
  "MCP_OAUTH_ISSUER",
  "MCP_OAUTH_AUDIENCE",
  "MCP_OAUTH_SCOPES",
];

/** Drops the spaces and quotes that come along when a value is pasted into a dashboard. */
export function cleanValue(value: string): string {
  return value.trim().replace(/^(["'])([^"']*)\1$/, "$2");
}

/** Cleans a pasted token, which may still have the header's "Bearer" prefix. */
export function cleanToken(value: string): string {
  return cleanValue(value).replace(/^Bearer\s+/i, "");
}

/**
 * Cleans all values and drops empty ones. A blank auth variable is kept, so that it is rejected.
 */
export function cleanValues(source: Record<string, string | undefined>): Record<string, string> {
  const values: Record<string, string> = {};
  for (const [name, raw] of Object.entries(source)) {
    if (!raw) continue;
    const value = cleanValue(raw);
    if (value || AUTH_VARIABLES.includes(name)) values[name] = value;
  }
  return values;
}

/** Parses a boolean from the usual words for on and off. Returns undefined for any other text. */
export function parseBoolean(value: string): boolean | undefined {
  if (/^(true|1|yes|on|y|enabled)$/i.test(value)) return true;
  return /^(false|0|no|off|n|disabled)$/i.test(value) ? false : undefined;
}

export function splitList(value: string): string[] {
  return value.split(/[,\n]/).map(cleanValue).filter(Boolean);
}

/** Converts a URL to the form of an `Origin` header. Apps and extensions have their own schemes. */
export function toOrigin(value: string): string | undefined {
  const [, scheme, host] = /^([a-z][a-z\d+.-]*):\/\/([\w.-]+(?::\d+)?)\/?$/i.exec(value) ?? [];
  const isApp = scheme && !/^https?$/i.test(scheme);
  return isApp ? `${scheme.toLowerCase()}://${host}` : readUrl(value)?.origin;
}

/**
 * Whether a scope is one ASCII word without quotes, which is safe in a `WWW-Authenticate` header.
 */
export function isScope(value: string): boolean {
  return /^[!#-[\]-~]+$/.test(value);
}
