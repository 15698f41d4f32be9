export { callTool as call } from "@next-mcp-starter/core";
