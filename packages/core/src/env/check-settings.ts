import { env } from "./index.ts";

/**
 * Exits the process if a setting is invalid. Call it at startup, and only if the process serves
 * nothing besides the MCP server.
 */
export function checkSettings(): void {
  if (env().problem) process.exit(1);
}
