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

/** Asks a server that is not yet connected for these lists, and closes it. */
export async function requestLists(mcp: McpServer, methods: string[]): Promise<Catalog> {
  const [near, far] = InMemoryTransport.createLinkedPair();
  await mcp.connect(far);
  const catalog: Catalog = { tools: [], resources: [], resourceTemplates: [], prompts: [] };
  for (const method of methods) {
    const answer = await new Promise<JSONRPCMessage>((resolve, reject) => {
      near.onmessage = (message) => "method" in message || resolve(message);
      near.send({ jsonrpc: "2.0", id: method, method }).catch(reject);
    });
    // As it would come over the wire: the SDK marks its results with symbols.
    if ("result" in answer) Object.assign(catalog, toJsonValue(answer.result));
  }
  await mcp.close();
  return catalog;
}
