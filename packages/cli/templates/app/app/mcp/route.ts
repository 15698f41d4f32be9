import {
  builtInGuards,
  createMcpHandler,
  mcpEndpoint,
  withGuards,
} from "@next-mcp-starter/core/http";
import { withPage } from "@next-mcp-starter/core/page";
import { server } from "@/server";

export const maxDuration = 60;

// Add guards of your own to this list.
const guards = [...builtInGuards];

// A request that passes the guards gets a handler of its own, with the tools that its caller may use.
const endpoint = withGuards(server, guards, mcpEndpoint(createMcpHandler));
// A browser gets the connect steps and the playground.
const route = withPage(server, endpoint, { inProduction: false });

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
