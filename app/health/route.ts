import { health } from "@next-mcp-starter/core/http";
import { server } from "@/server";

export const dynamic = "force-dynamic";

export const GET = (): Response => health(server);
