import type { Result, Tool } from "@modelcontextprotocol/server";
import { env, usesOAuth } from "../env/index.ts";
import type { Caller, Server } from "../types.ts";

/** Returns every scope that the settings or a tool names. */
export function knownScopes({ tools }: Server): string[] {
  const toolScopes = [...tools.values()].flatMap((tool) => tool.scopes);
  return [...new Set([...(env().MCP_OAUTH_SCOPES ?? []), ...toolScopes])];
}

/**
 * Adds `securitySchemes` to each tool and to its `_meta`. ChatGPT offers to sign in again only if a
 * tool lists its scopes in one of those two fields.
 */
export function withSecuritySchemes(list: Result, server: Server): Result {
  if (!usesOAuth(server)) return list;
  const { MCP_OAUTH_SCOPES: requiredScopes = [] } = env();
  const tools = (list.tools as Tool[]).map((tool) => {
    const scopes = [
      ...new Set([...requiredScopes, ...(server.tools.get(tool.name)?.scopes ?? [])]),
    ];
    const securitySchemes = tool._meta?.securitySchemes ?? [{ type: "oauth2", scopes }];
    return { ...tool, securitySchemes, _meta: { ...tool._meta, securitySchemes } };
  });
  return { ...list, tools };
}

/**
 * Returns a scope without its URI prefix. Entra grants `api://demo/read` as `read` in the token.
 */
function shortName(scope: string): string | undefined {
  return /^\w+:\/\/.+\/([^/]+)$/.exec(scope)?.[1];
}

export function hasScope({ kind, scopes, claims }: Caller, scope: string): boolean {
  if (scopes.includes(scope)) return true;
  if (kind !== "oauth") return scopes.includes("*");
  // This scope requests a refresh token, and issuers leave it out of the access token.
  if (scope === "offline_access") return true;
  const short = shortName(scope);
  const granted = [...scopes, ...[claims?.roles ?? []].flat()];
  return short === ".default" ? granted.length > 0 : Boolean(short && granted.includes(short));
}
