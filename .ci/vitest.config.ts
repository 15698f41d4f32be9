import { defineConfig } from "vitest/config";
import { plugins } from "../tests/support/plugins.ts";

export default defineConfig({
  plugins,
  test: {
    include: [".ci/tests/*.test.ts"],
    globalSetup: ".ci/tests/setup.ts",
    // They spend much of their time waiting for downloads.
    maxWorkers: 2,
    reporters: "verbose",
    testTimeout: 1_800_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
