import { isLoopback, readUrl } from "../url.ts";
import { configuredOrigin, env } from "./index.ts";

/** The origin to show people. It may come from a header, so it decides nothing about access. */
export function publicOrigin(headers: Headers, needsTls = Boolean(env().MCP_OAUTH_ISSUER)): string {
  const configured = configuredOrigin();
  if (configured) return configured;
  const host = headers.get("host") ?? "";
  const url = /^[\w.:[\]-]+$/.test(host) ? readUrl(host) : undefined;
  if (!url) return "http://localhost:3030";
  const isLocal = isLoopback(url.hostname);
  const sent = headers.get("x-forwarded-proto") ?? (isLocal ? "http" : "https");
  // Next fills in "http" where a proxy sent nothing, and OAuth works only over TLS.
  const isPlain = sent === "http" && (isLocal || !needsTls);
  return new URL(`${isPlain ? "http" : "https"}://${host}`).origin;
}

/** The URL by which OAuth clients know this server, and ask their issuer for a token. */
export function resourceUrl(headers: Headers, path: string): string {
  const audience = env().MCP_OAUTH_AUDIENCE ?? "";
  const isUrl = /^https?:\/\//.test(audience) && readUrl(audience);
  return isUrl && !configuredOrigin() ? audience : publicOrigin(headers, true) + path;
}
