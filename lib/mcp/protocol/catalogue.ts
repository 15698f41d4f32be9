import {
  InMemoryTransport,
  type JSONRPCMessage,
  McpServer,
  type Prompt,
  type Resource,
  type ResourceTemplateType,
  type Tool,
} from "@modelcontextprotocol/server";
import { sendable } from "../json";
import type { RequestContext } from "../types";
import { LISTS, serverOptions } from "./options";
import { register } from "./register";

export interface Catalogue {
  tools: Tool[];
  resources: Resource[];
  resourceTemplates: ResourceTemplateType[];
  prompts: Prompt[];
}

/** What the list methods would answer this caller. Only the SDK knows what `setup` registers. */
export async function catalogueFor(context: RequestContext): Promise<Catalogue> {
  const { serverInfo, ...options } = serverOptions(context.server);
  const mcp = new McpServer(serverInfo, options);
  await register(mcp, () => context);
  const [near, far] = InMemoryTransport.createLinkedPair();
  await mcp.connect(far);
  const catalogue: Catalogue = { tools: [], resources: [], resourceTemplates: [], prompts: [] };
  for (const method of LISTS) {
    const answer = await new Promise<JSONRPCMessage>((resolve, reject) => {
      near.onmessage = (message) => "method" in message || resolve(message);
      near.send({ jsonrpc: "2.0", id: method, method }).catch(reject);
    });
    // As it would come over the wire: the SDK marks its results with symbols.
    if ("result" in answer) Object.assign(catalogue, sendable(answer.result));
  }
  await mcp.close();
  return catalogue;
}
