import { PassThrough, Writable } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import nextEnv from "@next/env";
import { register, serverOptions } from "@/lib/mcp/register";

// Keep the real stdout for the protocol. Whatever else is written to it goes to stderr.
const write = process.stdout.write.bind(process.stdout);
const protocol = new Writable({ write: (chunk, _encoding, done) => write(chunk, done) });
process.stdout.write = process.stderr.write.bind(process.stderr);

nextEnv.loadEnvConfig(process.cwd(), true);
// Only now, because tools may print, or read settings, as they load.
const { server } = await import("@/server");
const { serverInfo, ...options } = serverOptions(server);

// When the input ends, calls under way get a moment to answer, as `echo … | stdio` expects. After
// that, not even a tool's open connection may keep the process alive.
const input = process.stdin.pipe(new PassThrough(), { end: false });
process.stdin.on("end", () => setTimeout(() => process.exit(), 2000).unref());

serveStdio(
  () => {
    const mcp = new McpServer(serverInfo, options);
    register(mcp, server);
    return mcp;
  },
  { transport: new StdioServerTransport(input, protocol) },
);
