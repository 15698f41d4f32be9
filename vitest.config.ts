import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { plugins } from "./tests/support/plugins.ts";
import { SlowestFirst } from "./tests/support/sequencer.ts";

const exclude = [
  "**/node_modules",
  ".ci",
  ".next",
  ".scratch",
  "packages/cli/templates",
  "**/skills/library",
];

export default defineConfig({
  plugins,
  test: {
    // Hide the host's WSL setting, because the `connect` tests simulate the operating system.
    env: { WSL_DISTRO_NAME: "" },
    // Vitest would leave a core idle, and many of these tests only wait.
    maxWorkers: availableParallelism() + 2,
    sequence: { sequencer: SlowestFirst },
    isolate: false,
    setupFiles: "tests/support/setup.ts",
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
