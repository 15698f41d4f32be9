import { mcpEndpoint, withGuards } from "@next-mcp-starter/core/http";
import { createMcpHandler } from "mcp-handler";
import { server } from "@/server";
import { guards } from "../guards";

export const maxDuration = 60;
// This also makes Next pass the original Request to the route, instead of a Proxy around it.
export const dynamic = "force-dynamic";

// Each request that passes the guards gets its own handler, with the tools that its caller may use.
const route = withGuards(server, guards, mcpEndpoint(createMcpHandler));

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
