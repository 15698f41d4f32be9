import { createMcpHandler } from "mcp-handler";
import { authenticate } from "@/lib/http/auth";
import { readBody } from "@/lib/http/body";
import { guarded } from "@/lib/http/guarded";
import { mcpDoor } from "@/lib/http/mcp-door";
import { checkMethod } from "@/lib/http/method";
import { checkOrigin } from "@/lib/http/origin";
import { limitBatch, limitRate } from "@/lib/http/rate-limit";
import { checkScopes } from "@/lib/http/scopes";
import { takeTurn } from "@/lib/http/take-turn";
import { register, serverOptions } from "@/lib/mcp/register";
import { server } from "@/server";

export const maxDuration = 60;
// Also makes Next hand over the request itself, not a proxy of it.
export const dynamic = "force-dynamic";

const handler = createMcpHandler((mcp) => register(mcp, server), serverOptions(server));

// In this order. The routes under app/api take their guards from this list.
const guards = [
  takeTurn,
  checkOrigin,
  checkMethod,
  authenticate,
  limitRate,
  readBody,
  limitBatch,
  checkScopes(server),
];

const route = guarded(guards, mcpDoor(server, handler));

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
