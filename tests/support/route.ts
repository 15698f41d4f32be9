import { connectClient } from "@next-mcp-starter/core/testing";
import { afterEach, vi } from "vitest";

export const ORIGIN = "http://localhost:3030";

// Lets the last log lines reach the test that caused them.
const logsWritten = () => new Promise((resolve) => setImmediate(resolve));
afterEach(logsWritten);

/** The real route in this process, freshly loaded with these settings. */
export async function loadRoute(settings = {}, loadServer = () => import("@/server")) {
  await logsWritten();
  vi.resetModules();
  globalThis.mcpRateCounters = undefined;
  globalThis.mcpLog?.warned.clear();
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  const lines = [];
  for (const level of ["info", "warn", "error"]) {
    vi.spyOn(console, level).mockImplementation((text) => lines.push(...String(text).split("\n")));
  }
  vi.doUnmock("@/server");
  const { server } = await loadServer();
  vi.doMock("@/server", () => ({ server }));
  const { POST } = await import(`${process.cwd()}/app${server.path}/route.ts`);
  const send = (init) => POST(new Request(ORIGIN + server.path, init));
  return {
    server,
    send,
    logs: () =>
      logsWritten().then(() =>
        lines.filter((line) => line.startsWith('{"')).map((line) => JSON.parse(line)),
      ),
    /** Connects the official client of "2025" or "2026". */
    connect: (era, headers = {}) =>
      connectClient(era, new URL(ORIGIN + server.path), (_url, init) =>
        send({
          ...init,
          headers: { ...Object.fromEntries(new Headers(init.headers)), ...headers },
        }),
      ),
  };
}
