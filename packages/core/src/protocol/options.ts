import type { Implementation, McpServerOptions } from "@modelcontextprotocol/server";
import { MAX_VALUES } from "../call/arguments.ts";
import { authMode } from "../env/index.ts";
import { warnOnce } from "../log.ts";
import type { Server } from "../types.ts";

/** What the SDK's server is made with. An icon's path is taken from `origin`. */
export function serverOptions(
  server: Server,
  origin?: string,
  batchSize = 1,
): McpServerOptions & { serverInfo: Implementation } {
  const { name, version, title, description, websiteUrl = origin } = server;
  const icons = server.icons?.flatMap((icon) =>
    URL.canParse(icon.src, origin) ? { ...icon, src: new URL(icon.src, origin).href } : [],
  );
  // A header can narrow a list, and a shared cache would not tell that list from the whole one.
  const isSameForAll = server.isUniform && !server.hasWriteTools && server.toolsets.length === 0;
  const hint = {
    // Lists change only with a deployment, except while you are editing them.
    ttlMs: process.env.NODE_ENV === "production" ? 300_000 : 0,
    cacheScope: authMode(server) === "open" && isSameForAll ? "public" : "private",
  } as const;
  // With `listChanged` on, `subscriptions/listen` would stay open, and be billed, for ever.
  const fixed = { listChanged: false };
  return {
    serverInfo: { name, version, title, description, websiteUrl, icons },
    instructions: server.instructions,
    requestState: server.requestState,
    extensions: server.extensions,
    // For the tools of `setup`, whose arguments the SDK checks.
    maxToolInputElements: server.setup && Math.ceil(MAX_VALUES / batchSize),
    capabilities: { tools: fixed, resources: fixed, prompts: fixed, completions: {}, logging: {} },
    cacheHints: Object.fromEntries([...LISTS, "server/discover"].map((list) => [list, hint])),
    logger: { warn: (message) => warnOnce(String(message)) },
  };
}

export const LISTS = ["tools/list", "prompts/list", "resources/list", "resources/templates/list"];
