import {
  InMemoryTransport,
  type JSONRPCMessage,
  type McpServer,
  type Prompt,
  type Resource,
  type ResourceTemplateType,
  type Tool,
} from "@modelcontextprotocol/server";
import { toJsonValue } from "../json.ts";

export interface Catalog {
  tools: Tool[];
  resources: Resource[];
  resourceTemplates: ResourceTemplateType[];
  prompts: Prompt[];
}

/** Connects to an unconnected SDK server in memory, requests these lists, and closes the server. */
export async function requestLists(mcp: McpServer, methods: string[]): Promise<Catalog> {
  const [clientSide, serverSide] = InMemoryTransport.createLinkedPair();
  await mcp.connect(serverSide);
  const catalog: Catalog = { tools: [], resources: [], resourceTemplates: [], prompts: [] };
  for (const method of methods) {
    const response = await new Promise<JSONRPCMessage>((resolve, reject) => {
      clientSide.onmessage = (message) => "method" in message || resolve(message);
      clientSide.send({ jsonrpc: "2.0", id: method, method }).catch(reject);
    });
    // Convert the result to plain JSON, because the SDK marks its results with symbols.
    if ("result" in response) Object.assign(catalog, toJsonValue(response.result));
  }
  await mcp.close();
  return catalog;
}
