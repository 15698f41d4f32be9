import { defineConfig } from "vitest/config";
import { paths } from "./tests/support/paths.ts";

const ours = /^(MCP_(?!TEST_LIVE)|VERCEL|REDIS_URL$|NEXT_PUBLIC_APP_URL$|DEFAULT_TIMEZONE$)/;
const set = Object.keys(process.env).filter((name) => ours.test(name));

export default defineConfig({
  plugins: [paths],
  test: {
    // Tests start from no settings, whatever the shell has.
    env: Object.fromEntries(set.map((name) => [name, ""])),
    exclude: ["**/node_modules", ".next", "**/skills/library"],
    unstubEnvs: true,
    restoreMocks: true,
    testTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
