import { createRequire } from "node:module";
import { KEY } from "./contenders";

export const autocannon = (options) =>
  createRequire(new URL("./external/", import.meta.url))("autocannon")(options);

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** A request as a client of that protocol version sends it. */
export function rpcRequest(era, method, params = {}) {
  const modern = era === 2026;
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": "2026-07-28",
    "io.modelcontextprotocol/clientCapabilities": {},
    "io.modelcontextprotocol/clientInfo": { name: "bench", version: "1.0.0" },
  };
  return {
    method: "POST",
    headers: {
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
      authorization: `Bearer ${KEY}`,
      "mcp-protocol-version": modern ? "2026-07-28" : "2025-11-25",
      ...(modern && { "mcp-method": method }),
      ...(modern && params.name && { "mcp-name": params.name }),
    },
    body: JSON.stringify({
      jsonrpc: "2.0",
      id: 1,
      method,
      params: modern ? { ...params, _meta } : params,
    }),
  };
}

export const echo = (era, message = "hello") =>
  rpcRequest(era, "tools/call", { name: "echo", arguments: { message } });

/** How many requests were answered. Every answer must hold `expected`, so that failing fast cannot win. */
export async function putLoad(url, request, expected, limits) {
  const result = await autocannon({
    url,
    connections: 16,
    ...request,
    ...limits,
    verifyBody: (body) => body.includes(expected),
  });
  const wrong = result.errors + result.non2xx + result.mismatches;
  if (wrong > 0) throw new Error(`${url} gave ${wrong} wrong answers to ${request.body}`);
  return result.requests.total;
}
