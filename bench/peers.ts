import { createMcpHandler } from "mcp-handler";
import { asResult, benchTools } from "./tools";

/** Stock mcp-handler at its best: its README builds the schemas again for each request. */
export function schemasOnce(count = 20) {
  const tools = benchTools(count);
  return createMcpHandler((server) => {
    for (const { name, run, ...config } of tools) server.registerTool(name, config, asResult(run));
  });
}
