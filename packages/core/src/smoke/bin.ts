// The `mcp-smoke` command of an existing app. It has no TypeScript loader, so it reads the
// endpoint's path from the text of the server's file.
import { readFile } from "node:fs/promises";
import { runSmokeCommand } from "./run.ts";

await runSmokeCommand(async () => {
  const { app } = JSON.parse(await readFile("next-mcp-starter.json", "utf8")).options;
  const source = await readFile(`${app.root}${app.folder ?? "server/mcp"}/index.ts`, "utf8");
  return /\bpath: ["'](.+?)["']/.exec(source)?.[1] ?? app.path;
});
