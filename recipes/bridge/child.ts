// Keeps one local stdio server running, and its list of tools up to date.
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@modelcontextprotocol/client";
import type { StdioServerParameters } from "@modelcontextprotocol/client/stdio";
import type { Tool } from "@modelcontextprotocol/server";
import { log } from "@next-mcp-starter/core";
import { listTools } from "./list-tools";

export interface Child {
  /** Undefined if it did not start. */
  client: Promise<Client | undefined>;
  /** Settles once the first process has listed its tools, or has had five seconds to. */
  listed: Promise<unknown>;
  /** As last listed, which may have been by a process that has died since. */
  tools: Tool[];
  isRunning: boolean;
}

// Next loads this module once for each route, and they must share one process.
const store = globalThis as { mcpChildren?: Map<string, Child> };
store.mcpChildren ??= new Map();
const children = store.mcpChildren;

/** A child that has died is started again by the next request. A call under way is not repeated. */
export function childFor(command: StdioServerParameters): Child {
  const key = JSON.stringify(command);
  const last = children.get(key);
  if (last?.isRunning) return last;
  const child = { tools: [], ...last, isRunning: true } as Child;
  child.client = start(command, child).catch((error) => {
    log("error", { message: "The bridged server did not start.", error });
    // A broken child is not started for every request.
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
  // The child gets PATH, HOME and the like, and `command.env`: none of our other variables.
  const transport = new StdioClientTransport({ maxBufferSize: 64 * 2 ** 20, ...command });
  // Not every server ends when its input does.
  const end = (): unknown => transport.pid && process.kill(transport.pid);
  process.on("exit", end);
  const list = async (): Promise<void> => {
    child.tools = await listTools(client);
  };
  client.setNotificationHandler("notifications/tools/list_changed", () => list());
  client.onerror = (error) => log("warn", { message: "The bridged server misbehaved.", error });
  try {
    await client.connect(transport, { timeout: 15_000 });
    await list();
  } catch (error) {
    await client.close();
    process.off("exit", end);
    throw error;
  }
  client.onclose = () => {
    process.off("exit", end);
    child.isRunning = false;
    log("warn", { message: "The bridged server has ended. The next request starts another." });
  };
  return client;
}
