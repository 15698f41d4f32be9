import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { paths } from "./tests/support/paths.ts";

const exclude = [
  "**/node_modules",
  ".ci",
  ".next",
  ".scratch",
  "scripts/init/overlay",
  "**/skills/library",
];
const settings =
  `NEXT_PUBLIC_APP_URL MCP_API_KEY MCP_OAUTH_ISSUER MCP_OAUTH_AUDIENCE MCP_OAUTH_SCOPES
  MCP_ALLOWED_ORIGINS
  MCP_RATE_LIMIT MCP_REDIS_URL REDIS_URL MCP_DIAGNOSTICS DEFAULT_TIMEZONE MCP_TOKEN VERCEL VERCEL_ENV
  VERCEL_PROJECT_PRODUCTION_URL VERCEL_AUTOMATION_BYPASS_SECRET WSL_DISTRO_NAME`.split(/\s+/);

export default defineConfig({
  plugins: [paths],
  test: {
    // Tests start from no settings, whatever the shell has.
    env: Object.fromEntries(settings.map((name) => [name, ""])),
    // Vitest would leave a core idle, and many of these tests only wait.
    maxWorkers: availableParallelism() + 1,
    unstubEnvs: true,
    restoreMocks: true,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
    projects: [
      { extends: true, test: { name: "unit", exclude: [...exclude, "**/*.e2e.test.ts"] } },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["**/*.e2e.test.ts"],
          exclude,
          globalSetup: "tests/support/build-apps.ts",
        },
      },
    ],
  },
});
