import { createInterface } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { createLocalContext } from "../call/context.ts";
import { reportError } from "../call/errors.ts";
import { type ImportServer, loadServer } from "../commands/load-server.ts";
import { checkSettings } from "../env/check-settings.ts";
import { parseOrKeep } from "../json.ts";
import { normalizeMessages } from "../protocol/messages.ts";
import { serverOptions } from "../protocol/options.ts";
import { register } from "../protocol/register.ts";
import { readStdioFilter } from "./options.ts";

/** Serves the server over stdio, with the tool filter in this process's arguments. */
export async function runStdio(importServer: ImportServer): Promise<void> {
  // Keep the real stdout for the protocol. Whatever else is written to it goes to stderr.
  const write = process.stdout.write.bind(process.stdout);
  const protocol = new Writable({ write: (chunk, _encoding, done) => write(chunk, done) });
  process.stdout.write = process.stderr.write.bind(process.stderr);

  // Load the server after redirecting stdout, because tools may print while they load.
  const server = await loadServer(importServer);
  checkSettings();
  const toolFilter = readStdioFilter(server);
  const { serverInfo, ...options } = serverOptions(server);

  let client: string | undefined;
  const input = new PassThrough();
  createInterface({ input: process.stdin }).on("line", (line) => {
    const message = parseOrKeep(line);
    client = normalizeMessages(message)[0]?.client ?? client;
    input.write(`${typeof message === "string" ? line : JSON.stringify(message)}\n`);
  });
  // When stdin ends, pending calls get a moment to respond, which `echo … | stdio` relies on. The
  // process then exits, even if a tool still has an open connection.
  process.stdin.on("end", () => setTimeout(() => process.exit(), 2000).unref());
  // Exit explicitly, so that tools' exit handlers run, such as one that stops a child process.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

  serveStdio(
    async () => {
      const mcp = new McpServer(serverInfo, options);
      await register(mcp, () => ({ ...createLocalContext(server), client, toolFilter })).catch(
        async (error) => {
          throw await reportError(error, createLocalContext(server));
        },
      );
      return mcp;
    },
    { transport: new StdioServerTransport(input, protocol) },
  );
}
