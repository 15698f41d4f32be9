import { resolve } from "node:path";
import type { McpServer } from "@modelcontextprotocol/server";
import type { Caller } from "@next-mcp-starter/core";
import { serveChild } from "./serve";

/** Bridges the official filesystem server, limited to BRIDGE_FOLDER. Replace it with your own. */
export function bridge(mcp: McpServer, { caller }: { caller: Caller }): void {
  const folder = process.env.BRIDGE_FOLDER?.trim();
  if (!folder) return;
  const script = "node_modules/@modelcontextprotocol/server-filesystem/dist/index.js";
  const args = [script, resolve(/* turbopackIgnore: true */ folder)];
  serveChild(mcp, caller, { command: process.execPath, args });
}
