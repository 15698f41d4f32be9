import { defineServer } from "@next-mcp-starter/core";
import { echo } from "./tools/echo";
import { getServerTime } from "./tools/get-server-time";

export const server = defineServer({
  name: "next-mcp-starter",
  version: "1.0.0",
  description: "Tools for any MCP client.",
  // In production, the endpoint answers 503 until it has a key, an OAuth issuer or `verifyToken`.
  requireAuth: true,
  icons: [{ src: "/icon.png", mimeType: "image/png", sizes: ["512x512"] }],
  tools: [
    // Each tool is one line here.
    echo,
    getServerTime,
  ],
});
