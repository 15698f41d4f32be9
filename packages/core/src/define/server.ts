import { clientWarnings } from "../clients/limits.ts";
import { authMode, env, getDisabledReason, isProductionServer } from "../env/index.ts";
import { warnOnce } from "../log.ts";
import type { Server, ServerDefinition } from "../types.ts";
import { isSecure } from "../url.ts";

/**
 * Defines the server that the routes, the landing page and the scripts share. Throws if the
 * definition is invalid, for example if two tools have the same name.
 *
 * @example
 * ```ts
 * import { defineServer, defineTool } from "@next-mcp-starter/core";
 *
 * const ping = defineTool({
 *   name: "ping",
 *   description: "Check that the server is running.",
 *   handler: () => "pong",
 * });
 *
 * export const server = defineServer({
 *   name: "my-server",
 *   version: "1.0.0",
 *   description: "Tools for my app.",
 *   requireAuth: true,
 *   tools: [ping],
 * });
 * ```
 */
export function defineServer(definition: ServerDefinition): Server {
  const {
    name,
    path = "/mcp",
    setup,
    extensions,
    tools = [],
    resources = [],
    prompts = [],
  } = definition;
  if (!/^[a-z0-9][a-z0-9-]*$/.test(name)) {
    throw new Error(`Server "${name}" needs a name of lower-case letters, digits and -.`);
  }
  if (!/^(\/[\w-][\w.-]*)+$/.test(path)) {
    throw new Error(`Server "${name}" needs a path such as /api/mcp, with no trailing slash.`);
  }
  checkOAuth(definition);
  if (process.env.NODE_ENV === "development") {
    const listings = tools.map((tool) => tool.listing);
    for (const warning of clientWarnings(name, listings)) warnOnce(warning);
  }
  if (isProductionServer()) warnAboutAccess(definition);
  const all = [...resources, ...tools.flatMap((tool) => tool.resources)];
  const sorted = all.sort((a, b) => Number(a.isTemplate) - Number(b.isTemplate));
  const hasAllowRules = [...tools, ...resources, ...prompts].some((item) => item.allow);
  const aliases = tools.flatMap(
    (tool) => tool.aliases?.map((alias) => [alias, tool] as const) ?? [],
  );
  indexBy("Tool", [...tools.map((tool) => tool.name), ...aliases.map(([alias]) => alias)], String);
  return {
    ...definition,
    path,
    tools: new Map(tools.map((tool) => [tool.name, tool])),
    aliases: new Map(aliases),
    toolsets: [...new Set(tools.flatMap((tool) => tool.toolset ?? []))].sort(),
    hasWriteTools: Boolean(setup) || tools.some((tool) => !tool.isReadOnly),
    resources: indexBy("Resource", sorted, (resource) => resource.listing.uri),
    prompts: indexBy("Prompt", prompts, (prompt) => prompt.listing.name),
    isUniform: !setup && !extensions?.length && !hasAllowRules,
  };
}

function checkOAuth({ name, authorizationServers = [], verifyToken }: ServerDefinition): void {
  if (authorizationServers.length > 0 && !verifyToken) {
    throw new Error(
      `Server "${name}" needs verifyToken, because authorizationServers verifies no token.`,
    );
  }
  if (!Array.isArray(authorizationServers) || !authorizationServers.every(isSecure)) {
    throw new Error(`Server "${name}" needs a list of https:// URLs in authorizationServers.`);
  }
  if (verifyToken && env().MCP_OAUTH_ISSUER) {
    warnOnce(
      "Tokens signed by MCP_OAUTH_ISSUER are accepted without calling verifyToken. To have verifyToken check every token, unset MCP_OAUTH_ISSUER and list the issuer in authorizationServers.",
    );
  }
}

function warnAboutAccess(definition: ServerDefinition): void {
  const disabled = getDisabledReason(definition);
  if (disabled) warnOnce(disabled.reason);
  if (authMode(definition) === "open") {
    warnOnce("This server is open to anyone. Set MCP_API_KEY or MCP_OAUTH_ISSUER to protect it.");
  }
}

function indexBy<T>(kind: string, items: T[], keyOf: (item: T) => string): Map<string, T> {
  const map = new Map<string, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (map.has(key)) throw new Error(`${kind} "${key}" is listed twice.`);
    map.set(key, item);
  }
  return map;
}
