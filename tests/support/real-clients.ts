import { afterAll, onTestFinished } from "vitest";
import { connect, PROTOCOL_VERSIONS } from "@/packages/core/src/smoke/clients";
import { mcpRemote } from "./processes";
import { start } from "./production";

export const CLIENT_KINDS = [...PROTOCOL_VERSIONS, "mcp-remote"];

const { url, stop } = await start("product");
afterAll(stop);

/** Calls one of your tools on a production build, through an official client or the real bridge. */
export async function callThrough(kind, name, args) {
  if (kind === "mcp-remote") return (await mcpRemote(url)).callTool({ name, arguments: args });
  const { client, call } = await connect(kind, new URL(url), fetch);
  onTestFinished(() => client.close());
  await client.listTools();
  return call(name, args);
}
