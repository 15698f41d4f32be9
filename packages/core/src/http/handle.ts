import type { AuthInfo, McpServer } from "@modelcontextprotocol/server";
import type { createMcpHandler } from "mcp-handler";
import { publicOrigin } from "../env/public-url.ts";
import { hideSecrets } from "../log.ts";
import { serverOptions } from "../protocol/options.ts";
import { listsFor, register } from "../protocol/register.ts";
import { clip } from "../text.ts";
import type { HttpContext } from "./context.ts";
import { demandScopes } from "./scopes.ts";

/** Hands a request to the SDK. Each gets a handler of its own, which can reach no other's record. */
export async function handle(
  context: HttpContext,
  create: typeof createMcpHandler,
  scopes = context.caller.scopes,
): Promise<Response> {
  const { server, request, headers, body, messages, caller, token = "" } = context;
  let mcp: McpServer | undefined;
  let lastError: unknown;
  const handler = create(
    (made) => {
      mcp = made;
      return register(made, () => context, messages);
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
  // mcp-handler reads the body with `clone().json()`. It has been read, so hand over the result.
  const response = await handler(overlay(request, { auth, clone: () => ({ json: () => body }) }));

  // The SDK answers a failure of its own, or of `setup`, with a 500 that says nothing.
  if (response.status === 500 && lastError) throw lastError;
  if (response.status === 400) context.reason = await reasonOf(response, token);
  // A `scopeChallenge` in `setup` compares scopes to the letter. Our own rules decide, as for `scopes`.
  const wanted = /\bscope="(.+?)"/.exec(response.headers.get("www-authenticate") ?? "")?.[1];
  const more = wanted?.split(" ") ?? [];
  if (more.some((scope) => !scopes.includes(scope))) {
    const refusal = (await callsOnlyFilteredTools(context))
      ? undefined
      : demandScopes(context, more);
    return refusal ?? handle(context, create, [...scopes, ...more]);
  }
  if (mcp?.isConnected() && response.headers.get("content-type") === "text/event-stream") {
    context.streamed = closed(mcp);
  }
  return response;
}

/** The SDK checks scopes before our middleware can answer that such a tool is unknown. */
async function callsOnlyFilteredTools(context: HttpContext): Promise<boolean> {
  if (!context.toolFilter) return false;
  const { tools } = await listsFor(context, ["tools/list"]);
  return context.messages.every(({ tool }) => tool && !tools.some(({ name }) => name === tool));
}

async function reasonOf(refusal: Response, token: string): Promise<string> {
  const { error } = await refusal.clone().json();
  return clip(hideSecrets(String(error?.message), token), 300);
}

/** Next's request may itself be a proxy, whose `clone` cannot be assigned. */
function overlay(request: Request, fields: object): Request {
  return new Proxy(request, {
    get(target, key) {
      const value = Reflect.get(Object.hasOwn(fields, key) ? fields : target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}

function closed({ server }: McpServer): Promise<void> {
  const { onclose } = server;
  return new Promise((resolve) => {
    server.onclose = () => resolve(onclose?.());
  });
}
