import { createInterface } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { localContext } from "@/lib/mcp/call/context";
import { unexpected } from "@/lib/mcp/call/errors";
import { checkSettings } from "@/lib/mcp/env/start-up";
import { parseOrKeep } from "@/lib/mcp/json";
import { mendMessages } from "@/lib/mcp/protocol/messages";
import { serverOptions } from "@/lib/mcp/protocol/options";
import { register } from "@/lib/mcp/protocol/register";
import { loadServer } from "./load-server";
import { readStdioFilter } from "./stdio-options";

// Keep the real stdout for the protocol. Whatever else is written to it goes to stderr.
const write = process.stdout.write.bind(process.stdout);
const protocol = new Writable({ write: (chunk, _encoding, done) => write(chunk, done) });
process.stdout.write = process.stderr.write.bind(process.stderr);

// Only now, because tools may print as they load.
const server = await loadServer();
checkSettings();
const narrowing = readStdioFilter(server);
const { serverInfo, ...options } = serverOptions(server);

let client: string | undefined;
const input = new PassThrough();
createInterface({ input: process.stdin }).on("line", (line) => {
  const message = parseOrKeep(line);
  client = mendMessages(message)[0]?.client ?? client;
  input.write(`${typeof message === "string" ? line : JSON.stringify(message)}\n`);
});
// When the input ends, calls under way get a moment to answer, as `echo … | stdio` expects. After
// that, not even a tool's open connection may keep the process alive.
process.stdin.on("end", () => setTimeout(() => process.exit(), 2000).unref());
// So that what a tool does at exit, such as ending a process of its own, is done.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

serveStdio(
  async () => {
    const mcp = new McpServer(serverInfo, options);
    await register(mcp, () => ({ ...localContext(server), client, narrowing })).catch(
      async (error) => {
        throw await unexpected(error, localContext(server));
      },
    );
    return mcp;
  },
  { transport: new StdioServerTransport(input, protocol) },
);
