export { callTool as call } from "@/lib/mcp";
