import { readMessages } from "@/packages/core/src/protocol/messages";
import { loadRoute } from "./route";

export { ORIGIN } from "./route";
export const KEY = "test-key-0123456789abcdef";

export const rpc = (method, params, id = 1) => ({ jsonrpc: "2.0", id, method, params });
export const toolCall = (name, args, id = 1) => rpc("tools/call", { name, arguments: args }, id);

export function postInit(body, headers = {}) {
  const raw =
    typeof body === "string" || body instanceof Uint8Array || body instanceof ReadableStream;
  return {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: raw ? body : JSON.stringify(body),
    duplex: "half",
  };
}

export async function messagesOf(response) {
  const messages = [];
  for await (const message of readMessages(response)) messages.push(message);
  return messages;
}

/** The route with the fixture tools, or another server, and ways to send it raw requests. */
export async function loadApp(settings = {}, loadServer = () => import("../fixtures/server")) {
  const route = await loadRoute(settings, loadServer);
  const post = (body, headers) => route.send(postInit(body, headers));
  const call = async (name, args, headers) =>
    (await (await post(toolCall(name, args), headers)).json()).result;
  return { ...route, post, call };
}

/** The route with a server of the test's own. `define` is given the exports of the package. */
export function loadWith(define, settings = {}) {
  return loadApp(settings, async () => {
    const lib = await import("@next-mcp-starter/core");
    return {
      server: lib.defineServer({ name: "test", version: "1.0.0", description: "", ...define(lib) }),
    };
  });
}
