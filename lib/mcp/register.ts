import {
  type Implementation,
  type McpServer,
  ProtocolError,
  ProtocolErrorCode,
  ResourceNotFoundError,
  type ServerContext,
  type ServerOptions,
} from "@modelcontextprotocol/server";
import { authMode } from "../env";
import { quote } from "../text";
import type { Call } from "./context";
import { Failure } from "./errors";
import { run } from "./run";
import type { Server } from "./server";
import { watchTransport } from "./transport";
import { visitOf } from "./visit";

export function serverOptions(server: Server): ServerOptions & { serverInfo: Implementation } {
  const { name, version, description, instructions, requestState } = server;
  const hint = {
    // Lists change only with a deployment, except while you are editing them.
    ttlMs: process.env.NODE_ENV === "production" ? 300_000 : 0,
    cacheScope: authMode() === "open" ? "public" : "private",
  } as const;
  const lists = ["tools/list", "prompts/list", "resources/list", "resources/templates/list"];
  const cacheHints = Object.fromEntries([...lists, "server/discover"].map((list) => [list, hint]));
  return { serverInfo: { name, version, description }, instructions, requestState, cacheHints };
}

/**
 * Puts the server's tools, resources and prompts on an SDK server. This runs for every request, so
 * it sets one handler a method and looks names up: the cost does not grow with the lists.
 */
export function register(mcp: McpServer, { tools, resources, prompts, catalogue }: Server): void {
  const sdk = mcp.server;
  watchTransport(mcp);
  // With `listChanged` on, `subscriptions/listen` would stay open, and be billed, for ever.
  const fixed = { listChanged: false };
  sdk.registerCapabilities({
    tools: fixed,
    resources: fixed,
    prompts: fixed,
    completions: {},
    logging: {},
  });
  // The SDK asks for a tool's schema to check Mcp-Param-* headers against the arguments.
  mcp.toolInputSchemaJson = (name) => tools.get(name)?.listing.inputSchema;

  sdk.setRequestHandler("tools/list", () => ({ tools: catalogue.tools }));
  sdk.setRequestHandler("tools/call", async ({ params }, context) => {
    const tool = tools.get(params.name) ?? unknown("tool", params.name);
    try {
      return await tool.call(params.arguments, callOf(context));
    } catch (error) {
      const text = error instanceof Failure ? error.text : (error as Error).message;
      return { content: [{ type: "text", text }], isError: true };
    }
  });

  sdk.setRequestHandler("resources/list", () => ({ resources: catalogue.resources }));
  sdk.setRequestHandler("resources/templates/list", () => ({
    resourceTemplates: catalogue.resourceTemplates,
  }));
  sdk.setRequestHandler("resources/read", ({ params }, context) => {
    const call = callOf(context);
    for (const resource of resources.values()) {
      const result = resource.read(params.uri, call);
      if (result) return result.catch(asProtocolError);
    }
    throw new ResourceNotFoundError(params.uri);
  });

  sdk.setRequestHandler("prompts/list", () => ({ prompts: catalogue.prompts }));
  sdk.setRequestHandler("prompts/get", ({ params }, context) => {
    const prompt = prompts.get(params.name) ?? unknown("prompt", params.name);
    return prompt.get(params.arguments, callOf(context)).catch(asProtocolError);
  });

  sdk.setRequestHandler("completion/complete", async ({ params: { ref, argument } }, context) => {
    const { complete } =
      ref.type === "ref/prompt"
        ? (prompts.get(ref.name) ?? unknown("prompt", ref.name))
        : (resources.get(ref.uri) ?? unknown("resource", ref.uri));
    const suggest = Object.hasOwn(complete, argument.name) ? complete[argument.name] : undefined;
    const values = await run(callOf(context), (own) => suggest?.(argument.value, own) ?? []).catch(
      asProtocolError,
    );
    const total = values.length;
    return { completion: { values: values.slice(0, 100), total, hasMore: total > 100 } };
  });
}

function callOf(sdk: ServerContext): Call {
  return { visit: visitOf(sdk.http?.req), signal: sdk.mcpReq.signal, sdk };
}

function unknown(kind: string, name: string): never {
  const message = `Unknown ${kind} ${quote(name)}. Ask ${kind}s/list for the ones that exist.`;
  throw new ProtocolError(ProtocolErrorCode.InvalidParams, message);
}

function asProtocolError(error: unknown): never {
  if (!(error instanceof Failure)) throw error;
  const callersFault = error.code === "invalid_arguments" || error.code === "tool_error";
  const code = callersFault ? ProtocolErrorCode.InvalidParams : ProtocolErrorCode.InternalError;
  throw new ProtocolError(code, error.text);
}
