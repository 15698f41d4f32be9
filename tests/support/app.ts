import { afterEach, vi } from "vitest";
import { readMessages } from "@/lib/mcp/read-messages";
import { connect } from "@/scripts/smoke/clients";

export const ORIGIN = "http://localhost:3030";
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

// Lets the last log lines reach the test that caused them.
const logsWritten = () => new Promise((resolve) => setImmediate(resolve));
afterEach(logsWritten);

/** The real /mcp route in this process, freshly loaded with these settings and this server. */
export async function loadApp(settings = {}, loadServer = () => import("../fixtures/server")) {
  await logsWritten();
  vi.resetModules();
  globalThis.mcpRateCounters = undefined;
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  vi.doUnmock("@/server");
  const { server } = await loadServer();
  vi.doMock("@/server", () => ({ server }));
  const lines = [];
  for (const level of ["info", "warn", "error"]) {
    vi.spyOn(console, level).mockImplementation((text) => lines.push(...text.split("\n")));
  }
  const { POST: route } = await import("@/app/mcp/route");
  const send = (init) => route(new Request(`${ORIGIN}/mcp`, init));
  const post = (body, headers) => send(postInit(body, headers));
  return {
    server,
    logs: () => logsWritten().then(() => lines.map((line) => JSON.parse(line))),
    send,
    post,
    call: async (name, args, headers) =>
      (await (await post(toolCall(name, args), headers)).json()).result,
    connect: (era) => connect(era, new URL(`${ORIGIN}/mcp`), (_url, init) => send(init)),
  };
}
