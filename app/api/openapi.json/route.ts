import { publicOrigin } from "@/lib/http/public-url";
import { server } from "@/server";
import { apiRoute } from "../_lib/api-route";
import { openApiDocument } from "../_lib/openapi";

export const maxDuration = 60;

const route = apiRoute(["GET", "HEAD"], ({ headers }) =>
  Response.json(openApiDocument(server, publicOrigin(headers))),
);

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
