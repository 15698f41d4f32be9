// Keeps one local stdio server running, and its list of tools up to date.
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@modelcontextprotocol/client";
import type { StdioServerParameters } from "@modelcontextprotocol/client/stdio";
import type { Tool } from "@modelcontextprotocol/server";
import { log } from "@next-mcp-starter/core";
import { listTools } from "./list-tools";

export interface Child {
  /** The connected client, or undefined if the process failed to start. */
  client: Promise<Client | undefined>;
  /** Settles when the first process has listed its tools, or after five seconds. */
  listed: Promise<unknown>;
  /** The most recent tool list, which may come from a process that has since exited. */
  tools: Tool[];
  isRunning: boolean;
}

// Next loads this module once per route, and all routes must share one child process.
const store = globalThis as { mcpChildren?: Map<string, Child> };
store.mcpChildren ??= new Map();
const children = store.mcpChildren;

/** Returns the child process, restarting it if it has exited. Interrupted calls are not retried. */
export function childFor(command: StdioServerParameters): Child {
  const key = JSON.stringify(command);
  const previous = children.get(key);
  if (previous?.isRunning) return previous;
  const child = { tools: [], ...previous, isRunning: true } as Child;
  child.client = start(command, child).catch((error) => {
    log("error", { message: "The bridged server did not start.", error });
    // Wait before the next attempt, so that a broken command is not started for every request.
    setTimeout(() => Object.assign(child, { isRunning: false }), 5000).unref();
    return undefined;
  });
  child.listed ??= Promise.race([child.client, sleep(5000, undefined, { ref: false })]);
  children.set(key, child);
  return child;
}

async function start(command: StdioServerParameters, child: Child): Promise<Client> {
  const { Client } = await import("@modelcontextprotocol/client");
  const { StdioClientTransport } = await import("@modelcontextprotocol/client/stdio");
  const client = new Client({ name: "bridge", version: "1.0.0" });
  // The child gets `command.env` and basics such as PATH and HOME, but none of our other variables.
  const transport = new StdioClientTransport({ maxBufferSize: 64 * 2 ** 20, ...command });
  // Kill the child on exit, because not every server stops when its stdin closes.
  const killChild = (): unknown => transport.pid && process.kill(transport.pid);
  process.on("exit", killChild);
  const list = async (): Promise<void> => {
    child.tools = await listTools(client);
  };
  client.setNotificationHandler("notifications/tools/list_changed", () => list());
  client.onerror = (error) =>
    log("warn", { message: "The bridge's connection had an error.", error });
  try {
    await client.connect(transport, { timeout: 15_000 });
    await list();
  } catch (error) {
    await client.close();
    process.off("exit", killChild);
    throw error;
  }
  client.onclose = () => {
    process.off("exit", killChild);
    child.isRunning = false;
    log("warn", { message: "The bridged server has exited. The next request starts another." });
  };
  return client;
}
