import { env } from "@/lib/env";
import { notFound, OPEN_TO_ALL } from "@/lib/http/not-found";
import { resourceUrl } from "@/lib/http/public-url";
import { server } from "@/server";

export { openPreflight as OPTIONS } from "@/lib/http/not-found";

/** RFC 9728 metadata, which tells a client where to get a token. */
export function GET(request: Request): Response {
  const issuer = env().MCP_OAUTH_ISSUER;
  const isOurs = /^\/[^/]+\/[^/]+(\/mcp)?\/?$/.test(new URL(request.url).pathname);
  if (!issuer || !isOurs) return notFound(request);
  const scopes = new Set([...server.tools.values()].flatMap((tool) => tool.scopes));
  const metadata = {
    resource: resourceUrl(request.headers),
    resource_name: server.name,
    authorization_servers: [issuer],
    bearer_methods_supported: ["header"],
    scopes_supported: scopes.size > 0 ? [...scopes] : undefined,
  };
  return Response.json(metadata, { headers: OPEN_TO_ALL });
}
