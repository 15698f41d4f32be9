import { MCPServer } from "mcp-use";
import { asResult, benchTools } from "../tools";

export function mcpUse() {
  const server = new MCPServer({
    name: "bench",
    version: "1.0.0",
    basePath: "/mcp",
    logging: { enabled: false },
  });
  for (const { run, ...tool } of benchTools()) server.tool(tool, asResult(run));
  return (request) => server.fetch(request);
}
