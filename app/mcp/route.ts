import { mcpEndpoint, withGuards } from "@next-mcp-starter/core/http";
import { createMcpHandler } from "mcp-handler";
import { server } from "@/server";
import { guards } from "../guards";

export const maxDuration = 60;
// Also makes Next hand over the request itself, not a proxy of it.
export const dynamic = "force-dynamic";

// A request that passes the guards gets a handler of its own, with the tools that its caller may use.
const route = withGuards(server, guards, mcpEndpoint(createMcpHandler));

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
