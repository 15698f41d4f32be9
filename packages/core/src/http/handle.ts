import type { AuthInfo, McpServer } from "@modelcontextprotocol/server";
import type { createMcpHandler } from "mcp-handler";
import { publicOrigin } from "../env/public-url.ts";
import { hideSecrets } from "../log.ts";
import { serverOptions } from "../protocol/options.ts";
import { listsFor, register } from "../protocol/register.ts";
import { clip } from "../text.ts";
import type { HttpContext } from "./context.ts";
import { checkRequiredScopes } from "./scopes.ts";

/**
 * Passes a request to the SDK. Each request gets its own handler, so it cannot reach another
 * request's context.
 */
export async function handle(
  context: HttpContext,
  create: typeof createMcpHandler,
  scopes = context.caller.scopes,
): Promise<Response> {
  const { server, request, headers, body, messages, caller, token = "" } = context;
  let mcp: McpServer | undefined;
  let lastError: unknown;
  const handler = create(
    (sdkServer) => {
      mcp = sdkServer;
      return register(sdkServer, () => context, messages);
    },
    {
      ...serverOptions(server, publicOrigin(headers), context.batchSize),
      onEvent(event) {
        if (event.type === "ERROR") lastError = event.error;
      },
    },
  );

  headers.set("accept", "application/json, text/event-stream");
  headers.set("content-type", "application/json");
  const auth: AuthInfo | undefined =
    caller.kind === "anonymous"
      ? undefined
      : { token, clientId: caller.id, scopes, extra: { ...caller.claims, caller } };
  // mcp-handler reads the body with `clone().json()`. It is already parsed, so supply the result.
  const response = await handler(overlay(request, { auth, clone: () => ({ json: () => body }) }));

  // If the SDK or `setup` throws, the SDK returns a 500 with no details. Rethrow the real error.
  if (response.status === 500 && lastError) throw lastError;
  if (response.status === 400) context.reason = await reasonOf(response, token);
  // A `scopeChallenge` in `setup` compares scopes exactly. Apply the same rules as for a tool's
  // `scopes` instead, and retry the request if the caller passes them.
  const challenged = /\bscope="(.+?)"/.exec(response.headers.get("www-authenticate") ?? "")?.[1];
  const challengedScopes = challenged?.split(" ") ?? [];
  if (challengedScopes.some((scope) => !scopes.includes(scope))) {
    const refusal = (await callsOnlyFilteredTools(context))
      ? undefined
      : checkRequiredScopes(context, challengedScopes);
    return refusal ?? handle(context, create, [...scopes, ...challengedScopes]);
  }
  if (mcp?.isConnected() && response.headers.get("content-type") === "text/event-stream") {
    context.streamed = waitForClose(mcp);
  }
  return response;
}

/**
 * Whether every message calls a tool that the filter removed. The SDK checks scopes before our
 * middleware can report such a tool as unknown.
 */
async function callsOnlyFilteredTools(context: HttpContext): Promise<boolean> {
  if (!context.toolFilter) return false;
  const { tools } = await listsFor(context, ["tools/list"]);
  return context.messages.every(({ tool }) => tool && !tools.some(({ name }) => name === tool));
}

async function reasonOf(refusal: Response, token: string): Promise<string> {
  const { error } = await refusal.clone().json();
  return clip(hideSecrets(String(error?.message), token), 300);
}

/**
 * Overrides fields through a proxy, because Next's request may be a proxy whose `clone` is
 * read-only.
 */
function overlay(request: Request, fields: object): Request {
  return new Proxy(request, {
    get(target, key) {
      const value = Reflect.get(Object.hasOwn(fields, key) ? fields : target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}

function waitForClose({ server }: McpServer): Promise<void> {
  const { onclose } = server;
  return new Promise((resolve) => {
    server.onclose = () => resolve(onclose?.());
  });
}
