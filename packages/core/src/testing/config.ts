import { createPathsMatcher, getTsconfig } from "get-tsconfig";
import type { Plugin } from "vitest/config";

const SETTINGS = /^(MCP_(?!TEST_LIVE)|VERCEL|REDIS_URL$|NEXT_PUBLIC_APP_URL$|DEFAULT_TIMEZONE$)/;

/**
 * A Vitest plugin for testing a server. It resolves imports as Next does, and blanks the server's
 * settings so that tests do not depend on your shell.
 */
export function mcpTestPlugin(): Plugin {
  // Vite's own support for `paths` skips the files that tsconfig.json excludes, such as tests.
  const tsconfig = getTsconfig();
  const matchPaths = tsconfig && createPathsMatcher(tsconfig);
  const settings = Object.keys(process.env).filter((name) => SETTINGS.test(name));
  return {
    name: "next-mcp-starter",
    config: () => ({
      test: {
        env: Object.fromEntries(settings.map((name) => [name, ""])),
        // The package reads its settings once, so `vi.resetModules()` has to reload it too.
        server: { deps: { inline: [/@next-mcp-starter[/+]core/] } },
      },
    }),
    async resolveId(id) {
      if (id === "server-only") return this.resolve("next/dist/compiled/server-only/empty.js");
      for (const path of matchPaths?.(id) ?? []) {
        const found = await this.resolve(path);
        if (found) return found;
      }
      return undefined;
    },
  };
}
