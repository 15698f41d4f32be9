import { isLoopback, readUrl } from "../url.ts";
import { configuredOrigin, env } from "./index.ts";

/** Returns the origin to display. It may come from a header, so never use it for access control. */
export function publicOrigin(headers: Headers, needsTls = Boolean(env().MCP_OAUTH_ISSUER)): string {
  const configured = configuredOrigin();
  if (configured) return configured;
  const host = headers.get("host") ?? "";
  const url = /^[\w.:[\]-]+$/.test(host) ? readUrl(host) : undefined;
  if (!url) return "http://localhost:3030";
  const isLocal = isLoopback(url.hostname);
  const sent = headers.get("x-forwarded-proto") ?? (isLocal ? "http" : "https");
  // Next fills in "http" if a proxy sent no protocol, and OAuth works only over TLS.
  const isPlain = sent === "http" && (isLocal || !needsTls);
  return new URL(`${isPlain ? "http" : "https"}://${host}`).origin;
}

/** Returns the URL that identifies this server to OAuth clients, which request tokens for it. */
export function resourceUrl(headers: Headers, path: string): string {
  const audience = env().MCP_OAUTH_AUDIENCE ?? "";
  const isUrl = /^https?:\/\//.test(audience) && readUrl(audience);
  return isUrl && !configuredOrigin() ? audience : publicOrigin(headers, true) + path;
}
