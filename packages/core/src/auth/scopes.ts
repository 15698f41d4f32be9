import type { Result, Tool } from "@modelcontextprotocol/server";
import { env, usesOAuth } from "../env/index.ts";
import type { Caller, Server } from "../types.ts";

/** Every scope that the settings or a tool names. */
export function knownScopes({ tools }: Server): string[] {
  const ofTools = [...tools.values()].flatMap((tool) => tool.scopes);
  return [...new Set([...(env().MCP_OAUTH_SCOPES ?? []), ...ofTools])];
}

/** ChatGPT offers to sign in again only for a tool that lists its scopes, in one of these places. */
export function withSecuritySchemes(list: Result, server: Server): Result {
  if (!usesOAuth(server)) return list;
  const { MCP_OAUTH_SCOPES: always = [] } = env();
  const tools = (list.tools as Tool[]).map((tool) => {
    const scopes = [...new Set([...always, ...(server.tools.get(tool.name)?.scopes ?? [])])];
    const securitySchemes = tool._meta?.securitySchemes ?? [{ type: "oauth2", scopes }];
    return { ...tool, securitySchemes, _meta: { ...tool._meta, securitySchemes } };
  });
  return { ...list, tools };
}

/** Entra is asked for `api://demo/read`, and writes `read` into the token. */
function shortName(scope: string): string | undefined {
  return /^\w+:\/\/.+\/([^/]+)$/.exec(scope)?.[1];
}

export function hasScope({ kind, scopes, claims }: Caller, scope: string): boolean {
  if (scopes.includes(scope)) return true;
  if (kind !== "oauth") return scopes.includes("*");
  // It asks for a refresh token, and issuers leave it out of the access token.
  if (scope === "offline_access") return true;
  const short = shortName(scope);
  const granted = [...scopes, ...[claims?.roles ?? []].flat()];
  return short === ".default" ? granted.length > 0 : Boolean(short && granted.includes(short));
}
