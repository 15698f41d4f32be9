import type { Implementation, McpServerOptions } from "@modelcontextprotocol/server";
import { MAX_VALUES } from "../call/arguments.ts";
import { authMode } from "../env/index.ts";
import { warnOnce } from "../log.ts";
import type { Server } from "../types.ts";

/** Builds the options for the SDK's server. Relative icon paths are resolved against `origin`. */
export function serverOptions(
  server: Server,
  origin?: string,
  batchSize = 1,
): McpServerOptions & { serverInfo: Implementation } {
  const { name, version, title, description, websiteUrl = origin } = server;
  const icons = server.icons?.flatMap((icon) =>
    URL.canParse(icon.src, origin) ? { ...icon, src: new URL(icon.src, origin).href } : [],
  );
  // A header can filter the tool list, and a shared cache could confuse that list with the full
  // one.
  const isSameForAll = server.isUniform && !server.hasWriteTools && server.toolsets.length === 0;
  const hint = {
    // In production, lists change only with a deployment. In development, any edit can change them.
    ttlMs: process.env.NODE_ENV === "production" ? 300_000 : 0,
    cacheScope: authMode(server) === "open" && isSameForAll ? "public" : "private",
  } as const;
  // With `listChanged` on, `subscriptions/listen` would stay open, and be billed, indefinitely.
  const fixed = { listChanged: false };
  return {
    serverInfo: { name, version, title, description, websiteUrl, icons },
    instructions: server.instructions,
    requestState: server.requestState,
    extensions: server.extensions,
    // This limit is for tools that `setup` registers, because the SDK validates their arguments.
    maxToolInputElements: server.setup && Math.ceil(MAX_VALUES / batchSize),
    capabilities: { tools: fixed, resources: fixed, prompts: fixed, completions: {}, logging: {} },
    cacheHints: Object.fromEntries([...LISTS, "server/discover"].map((list) => [list, hint])),
    logger: { warn: (message) => warnOnce(String(message)) },
  };
}

export const LISTS = ["tools/list", "prompts/list", "resources/list", "resources/templates/list"];
