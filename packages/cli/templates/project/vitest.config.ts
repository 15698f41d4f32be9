import { mcpTestPlugin } from "@next-mcp-starter/core/testing/config";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [mcpTestPlugin()],
  test: {
    exclude: ["**/node_modules", ".next", "**/skills/library"],
    unstubEnvs: true,
    restoreMocks: true,
    testTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
