import type { Client } from "@modelcontextprotocol/client";
import { isSpecType, type Tool } from "@modelcontextprotocol/server";
import { clip, log, portableSchema, z } from "@next-mcp-starter/core";

// This schema is loose because the SDK's `listTools` rejects the whole list if one tool is invalid.
const page = z.object({ tools: z.array(z.unknown()), nextCursor: z.string().nullish() });

/** Lists the child's tools, skipping any that would cause problems for a client. */
export async function listTools(client: Client): Promise<Tool[]> {
  const tools: Tool[] = [];
  let cursor: string | undefined;
  for (let pages = 0; pages === 0 || (cursor && pages < 100); pages++) {
    const request = { method: "tools/list", params: { cursor } };
    const result = await client.request(request, page, { timeout: 15_000 });
    for (const sent of result.tools) {
      try {
        tools.push(readTool(sent as Tool, tools));
      } catch (error) {
        skip(String(Object(sent).name), (error as Error).message);
      }
    }
    cursor = result.nextCursor ?? undefined;
  }
  return tools;
}

export function skip(name: string, why: string): void {
  log("warn", { message: `The bridged tool ${clip(name)} is skipped: ${why}` });
}

function readTool({ inputSchema, outputSchema, ...rest }: Tool, earlier: Tool[]): Tool {
  // Many servers use JSON Schema draft-07, which some clients reject. The child still validates
  // calls.
  const tool = {
    ...rest,
    inputSchema: portableSchema({ ...(inputSchema as object), type: "object" }, "input"),
    outputSchema: outputSchema ? portableSchema({ ...outputSchema }, "output") : undefined,
  } as Tool;
  if (tool.outputSchema?.type !== "object") delete tool.outputSchema;
  if (!isSpecType.Tool(tool)) throw new Error("it is not a valid tool definition.");
  if (tool.name in {} || earlier.some(({ name }) => name === tool.name)) {
    throw new Error("its name is taken.");
  }
  return tool;
}
