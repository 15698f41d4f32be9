// In the package's smoke test this stands in for scripts/load-server.ts, which needs a compiler.
import { readFile } from "node:fs/promises";

export async function loadServer(): Promise<{ path: string }> {
  return JSON.parse(await readFile("next-mcp-starter.json", "utf8")).options.app;
}
