import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { TasksClientExtension } from "@modelcontextprotocol/client/ext/tasks";
import { onTestFinished } from "vitest";
import { connect } from "@/packages/core/src/smoke/clients";
import { KEY } from "./app";
import { smoke, start } from "./production";

const withKey = (key) => (url, init) =>
  fetch(url, { ...init, headers: [...new Headers(init.headers), ["x-api-key", key]] });

/**
 * Starts the build that has every recipe, and connects a client of that protocol version. The
 * server stops when the test ends. To share it with a whole file, pass `afterAll` as `onEnd`.
 */
export async function openRecipes(protocolVersion, settings = {}, onEnd = onTestFinished) {
  const server = await start("recipes", { MCP_API_KEY: `${KEY},${KEY}2`, ...settings });
  onEnd(server.stop);
  const url = new URL("/api/mcp", server.origin);
  return { ...server, url, ...(await connect(protocolVersion, url, withKey(KEY))) };
}

/** Returns a function that runs the smoke test against `url` with more flags, and returns stdout. */
export function smokeTestOf(url) {
  const args = [url.href, "--token", KEY, "--era", "2026"];
  return async (...more) => (await smoke([...args, ...more])).stdout;
}

export async function tasksClient(url, key = KEY) {
  const tasks = new TasksClientExtension();
  const client = new Client(
    { name: "test", version: "1" },
    { versionNegotiation: { mode: "auto" }, extensions: [tasks] },
  );
  await client.connect(new StreamableHTTPClientTransport(url, { fetch: withKey(key) }));
  onTestFinished(() => client.close());
  return tasks;
}
