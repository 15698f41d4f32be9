// In the package's smoke test this stands in for scripts/load-server.ts, which needs a compiler.
import { readFile } from "node:fs/promises";

export async function loadServer(): Promise<{ path: string }> {
  const { app } = JSON.parse(await readFile("next-mcp-starter.json", "utf8")).options;
  const list = await readFile(`${app.root}${app.folder ?? "server/mcp"}/index.ts`, "utf8");
  return { path: /\bpath: ["'](.+?)["']/.exec(list)?.[1] ?? app.path };
}
