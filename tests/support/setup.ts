import { afterAll, vi } from "vitest";

// Test files share a worker, so that each dependency is loaded once and not once per file.
// This file gives each of them fresh copies of the project's own modules, and cleans up after it.
vi.resetModules();
const variables = { ...process.env };

afterAll(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, variables);
  // The package keeps these on globalThis, so they outlive its modules.
  globalThis.mcpRateCounters = undefined;
  globalThis.mcpLog?.warned.clear();
  globalThis.mcpLog?.secrets.clear();
});
