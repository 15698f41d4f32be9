import { defineServer } from "@next-mcp-starter/core";
import { echo } from "./tools/echo";

export const server = defineServer({
  name: "next-mcp-starter",
  version: "1.0.0",
  description: "Tools for any MCP client.",
  path: "/api/mcp",
  // In production, the endpoint answers 503 until it has a key, an OAuth issuer or `verifyToken`.
  requireAuth: true,
  tools: [
    // Each tool is one line here.
    echo,
  ],
});
