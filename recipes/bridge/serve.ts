import type { Client } from "@modelcontextprotocol/client";
import type { StdioServerParameters } from "@modelcontextprotocol/client/stdio";
import {
  type McpServer,
  ProtocolError,
  type Result,
  type ServerContext,
  type Tool,
} from "@modelcontextprotocol/server";
import { type Caller, env, log } from "@next-mcp-starter/core";
import { childFor } from "./child";
import { skip } from "./list-tools";

const logged = new Set<string>();
const isNew = (message: string): boolean => !logged.has(message) && Boolean(logged.add(message));

/**
 * Adds a local stdio server's tools after this server's own. Calls to our own tools never wait for
 * it.
 */
export function serveChild(mcp: McpServer, caller: Caller, command: StdioServerParameters): void {
  const disabledReason = getDisabledReason(caller);
  if (disabledReason) {
    if (isNew(disabledReason)) log("warn", { message: `The bridge is off: ${disabledReason}` });
    return;
  }
  mcp.server.use("tools/list", async (request, context, next) => {
    const child = childFor(command);
    const result = await next(request, context);
    const ownTools = result.tools as Tool[];
    await child.listed;
    const bridged = child.tools.filter(({ name }) => {
      const isOurs = ownTools.some((tool) => tool.name === name);
      if (isOurs && isNew(name)) skip(name, "its name is taken.");
      return !isOurs;
    });
    return { ...result, tools: [...ownTools, ...bridged] };
  });
  mcp.server.use("tools/call", async (request, context, next) => {
    const { name, arguments: args } = request.params ?? {};
    try {
      return await next(request, context);
    } catch (error) {
      if (!(error instanceof ProtocolError) || error.message !== `Tool ${name} not found`)
        throw error;
      const child = childFor(command);
      await child.client;
      if (!child.tools.some((tool) => tool.name === name)) throw error;
      return forward(await child.client, { name, arguments: args }, context);
    }
  });
}

function getDisabledReason({ id, kind }: Caller): string | undefined {
  if (env().VERCEL) return "it needs a long-running process, and Vercel has none.";
  const isOpen = kind === "anonymous" && id !== "local" && process.env.NODE_ENV === "production";
  return isOpen ? "this server is open. Set MCP_API_KEY or MCP_OAUTH_ISSUER." : undefined;
}

async function forward(
  client: Client | undefined,
  params: Record<string, unknown>,
  { mcpReq }: ServerContext,
): Promise<Result> {
  const progressToken = mcpReq._meta?.progressToken;
  function onprogress(progress: { progress: number }): void {
    if (progressToken === undefined) return;
    const params = { ...progress, progressToken };
    mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
  }
  try {
    if (!client) throw new Error("The bridged server is not running. Try again.");
    const options = { signal: mcpReq.signal, timeout: 55_000, onprogress };
    return await client.request({ method: "tools/call", params }, options);
  } catch (error) {
    return { isError: true, content: [{ type: "text", text: (error as Error).message }] };
  }
}
