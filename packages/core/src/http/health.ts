import { authMode, getDisabledReason } from "../env/index.ts";
import type { Server } from "../types.ts";

/**
 * Responds to a health check with 200, or with 503 if a configuration error disables the endpoint.
 */
export function health(server: Server): Response {
  const { name, version } = server;
  const headers = { "cache-control": "no-store", "access-control-allow-origin": "*" };
  const { message } = getDisabledReason(server) ?? {};
  if (message) return Response.json({ status: "bad_settings", message }, { status: 503, headers });
  return Response.json({ status: "ok", name, version, auth: authMode(server) }, { headers });
}
