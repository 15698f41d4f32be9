import { authMode, env } from "@/lib/mcp/env";
import { server } from "@/server";

export const dynamic = "force-dynamic";

export function GET(): Response {
  const { name, version } = server;
  const headers = { "cache-control": "no-store", "access-control-allow-origin": "*" };
  if (env().problem) return Response.json({ status: "bad_settings" }, { status: 503, headers });
  return Response.json({ status: "ok", name, version, auth: authMode(server) }, { headers });
}
