import { resourceMetadata } from "@next-mcp-starter/core/http";
import { server } from "@/server";

const route = (request: Request): Promise<Response> => resourceMetadata(server, request);

export { route as GET, route as OPTIONS };
