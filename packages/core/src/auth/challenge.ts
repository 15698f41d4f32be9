import { env, usesOAuth } from "../env/index.ts";
import { resourceUrl } from "../env/public-url.ts";
import type { RequestContext } from "../types.ts";

/**
 * Builds the `WWW-Authenticate` header for a 401 or 403 response. If the server uses OAuth, the
 * header links to the metadata that names the issuer. `error` is an OAuth error code, such as
 * `invalid_token`.
 */
export function challenge(
  { headers, server }: RequestContext,
  error: string | undefined,
  scopes: string[] = env().MCP_OAUTH_SCOPES ?? [],
): Record<string, string> {
  const { path } = server;
  const origin = usesOAuth(server) && new URL(resourceUrl(headers, path)).origin;
  const fields = {
    realm: "mcp",
    error,
    scope: [...new Set(scopes)].join(" "),
    resource_metadata: origin && `${origin}/.well-known/oauth-protected-resource${path}`,
  };
  const pairs = Object.entries(fields).flatMap(([name, value]) =>
    value ? `${name}="${value}"` : [],
  );
  return { "www-authenticate": `Bearer ${pairs.join(", ")}` };
}
