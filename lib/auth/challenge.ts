import { env } from "../env";
import { resourceUrl } from "../http/public-url";

/** The WWW-Authenticate header. With OAuth on, it tells the client where to find the issuer. */
export function challenge(
  headers: Headers,
  fields: Record<string, string>,
): Record<string, string> {
  const all: Record<string, string> = { realm: "mcp", ...fields };
  if (env().MCP_OAUTH_ISSUER) {
    const { origin } = new URL(resourceUrl(headers));
    all.resource_metadata = `${origin}/.well-known/oauth-protected-resource/mcp`;
  }
  const pairs = Object.entries(all).map(([name, value]) => `${name}="${value}"`);
  return { "www-authenticate": `Bearer ${pairs.join(", ")}` };
}
