import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { onTestFinished } from "vitest";
import { ROOT } from "./production";

// Each of these is cleaned up when the test that asked for it ends. To share one between tests,
// pass another hook, such as `afterAll`, as `onEnd`.

export function tempFolder(onEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "mcp-test-"));
  onEnd(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a loopback HTTP server, and returns its origin. */
export async function mockServer(listener, onEnd = onTestFinished) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onEnd(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Starts an `mcpServers` entry as a desktop app does: with no shell, talking over stdio. */
export async function startEntry(entry, options = {}) {
  const client = new Client({ name: "desktop", version: "1.0.0" }, options);
  const env = { MCP_REMOTE_CONFIG_DIR: tempFolder(), PATH: "/usr/bin:/bin", ...entry.env };
  await client.connect(
    new StdioClientTransport({ cwd: tmpdir(), ...entry, env, stderr: "ignore" }),
  );
  onTestFinished(() => client.close());
  return client;
}

export function mcpRemote(url, args = [], env = {}) {
  const proxy = join(ROOT, "node_modules/mcp-remote/dist/proxy.js");
  return startEntry({
    command: process.execPath,
    args: [proxy, url, "--transport", "http-only", ...args],
    env,
  });
}
