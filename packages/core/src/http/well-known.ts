// The responses that clients fetch during discovery. They hold nothing private and need no token.
import { knownScopes } from "../auth/scopes.ts";
import { env, usesOAuth } from "../env/index.ts";
import { publicOrigin, resourceUrl } from "../env/public-url.ts";
import type { Server } from "../types.ts";

const headers = {
  "access-control-allow-origin": "*",
  "access-control-allow-headers": "*, Authorization",
  "access-control-allow-methods": "*",
};

/**
 * Returns a 404 that names the MCP endpoint. The body is JSON in OAuth's error format, because
 * clients report an HTML page as a syntax error.
 */
export function notFound({ path }: Server, request: Request): Response {
  if (request.method === "OPTIONS") return new Response(null, { status: 204, headers });
  const endpoint = publicOrigin(request.headers) + path;
  const description = `Nothing is served here. The MCP endpoint is ${endpoint}, over Streamable HTTP.`;
  const body = { error: "not_found", error_description: description, endpoint };
  return Response.json(body, { status: 404, headers });
}

/**
 * Serves the protected resource metadata (RFC 9728), which tells a client where to get a token.
 * Returns 404 if the server does not use OAuth.
 */
export async function resourceMetadata(server: Server, request: Request): Promise<Response> {
  const resourcePath = new URL(request.url).pathname.replace(/^\/[^/]+\/[^/]+|\/$/g, "");
  const isOurs = ["", server.path].includes(resourcePath) && request.method !== "OPTIONS";
  if (!usesOAuth(server) || !isOurs) return notFound(server, request);
  const issuers = [...(await configuredIssuer()), ...(server.authorizationServers ?? [])];
  const scopes = knownScopes(server);
  const metadata = {
    resource: resourceUrl(request.headers, server.path),
    resource_name: server.name,
    authorization_servers: [...new Set(issuers)],
    bearer_methods_supported: ["header"],
    scopes_supported: scopes.length > 0 ? scopes : undefined,
  };
  return Response.json(metadata, { headers });
}

/**
 * Returns the issuer's own spelling of MCP_OAUTH_ISSUER, because clients compare the two exactly.
 */
async function configuredIssuer(): Promise<string[]> {
  const configured = env().MCP_OAUTH_ISSUER;
  if (!configured) return [];
  const { findIssuer } = await import("../auth/issuer.ts");
  const issuer = await findIssuer().catch(() => undefined);
  return [issuer?.name ?? configured];
}
