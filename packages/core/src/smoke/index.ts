import type { ImportServer } from "../commands/load-server.ts";
import { runSmokeCommand } from "./run.ts";

/**
 * Runs the smoke test with this process's arguments, and exits. The server is imported only to learn
 * its path when the URL is a bare origin.
 */
export function runSmokeTest(importServer: ImportServer): Promise<void> {
  return runSmokeCommand(async () => {
    const { loadServer } = await import("../commands/load-server.ts");
    return (await loadServer(importServer)).path;
  });
}
