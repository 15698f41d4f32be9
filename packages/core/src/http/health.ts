import { authMode, getDisabledReason } from "../env/index.ts";
import type { Server } from "../types.ts";

/** The response for a health check: 200, or 503 while a configuration error disables the endpoint. */
export function health(server: Server): Response {
  const { name, version } = server;
  const headers = { "cache-control": "no-store", "access-control-allow-origin": "*" };
  const { message } = getDisabledReason(server) ?? {};
  if (message) return Response.json({ status: "bad_settings", message }, { status: 503, headers });
  return Response.json({ status: "ok", name, version, auth: authMode(server) }, { headers });
}
