import { authMode, whyShut } from "@/lib/mcp/env";
import { server } from "@/server";

export const dynamic = "force-dynamic";

export function GET(): Response {
  const { name, version } = server;
  const headers = { "cache-control": "no-store", "access-control-allow-origin": "*" };
  const { message } = whyShut(server) ?? {};
  if (message) return Response.json({ status: "bad_settings", message }, { status: 503, headers });
  return Response.json({ status: "ok", name, version, auth: authMode(server) }, { headers });
}
