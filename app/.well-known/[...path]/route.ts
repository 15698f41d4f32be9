import { notFound } from "@next-mcp-starter/core/http";
import { server } from "@/server";

const route = (request: Request): Response => notFound(server, request);

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
