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

/** A token as people paste it, perhaps with the header's own "Bearer" before it. */
export function cleanToken(value: string): string {
  return cleanValue(value).replace(/^Bearer\s+/i, "");
}

/** An empty value means unset. An auth variable of only spaces stays, so that it is refused. */
export function cleanValues(source: Record<string, string | undefined>): Record<string, string> {
  const values: Record<string, string> = {};
  for (const [name, raw] of Object.entries(source)) {
    if (!raw) continue;
    const value = cleanValue(raw);
    if (value || AUTH_VARIABLES.includes(name)) values[name] = value;
  }
  return values;
}

/** On or off, in the words that people use for those. */
export function readSwitch(value: string): boolean | undefined {
  if (/^(true|1|yes|on|y|enabled)$/i.test(value)) return true;
  return /^(false|0|no|off|n|disabled)$/i.test(value) ? false : undefined;
}

export function splitList(value: string): string[] {
  return value.split(/[,\n]/).map(cleanValue).filter(Boolean);
}

/** A typed URL as a browser would send it in `Origin`. Apps and extensions have their own schemes. */
export function toOrigin(value: string): string | undefined {
  const [, scheme, host] = /^([a-z][a-z\d+.-]*):\/\/([\w.-]+(?::\d+)?)\/?$/i.exec(value) ?? [];
  const isApp = scheme && !/^https?$/i.test(scheme);
  return isApp ? `${scheme.toLowerCase()}://${host}` : readUrl(value)?.origin;
}

/** One word of ASCII with no quotes, so that it can stand in a challenge. */
export function isScope(value: string): boolean {
  return /^[!#-[\]-~]+$/.test(value);
}
