import { callToolEndpoint } from "@next-mcp-starter/core/api";
import { withGuards } from "@next-mcp-starter/core/http";
import { guards } from "@/app/guards";
import { server } from "@/server";

export const maxDuration = 60;

const route = withGuards(server, guards, callToolEndpoint);

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
