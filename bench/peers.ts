import { createMcpHandler } from "mcp-handler";
import { z } from "zod";
import { asResult, benchTools } from "./tools";

function registerAll(server, tools) {
  for (const { name, run, ...config } of tools) server.registerTool(name, config, asResult(run));
}

/** As mcp-handler's README writes it: the schemas are built inside the callback. */
export const stock = (count = 20) =>
  createMcpHandler((server) => registerAll(server, benchTools(count)));

export function schemasOnce() {
  const tools = benchTools();
  return createMcpHandler((server) => registerAll(server, tools));
}

/** The limit: it parses the JSON and answers, with no protocol and no checks. */
export function bare() {
  const tools = benchTools().map(({ name, description, inputSchema }) => ({
    name,
    description,
    inputSchema: z.toJSONSchema(inputSchema),
  }));
  return async (request) => {
    const { id, method, params } = await request.json();
    const result =
      method === "tools/list"
        ? { tools }
        : { content: [{ type: "text", text: `Tool echo: ${params.arguments.message}` }] };
    return Response.json({ jsonrpc: "2.0", id, result });
  };
}
