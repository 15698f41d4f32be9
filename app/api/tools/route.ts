import { refuse } from "@/lib/http/exchange";
import { server } from "@/server";
import { apiRoute } from "../_lib/api-route";

export const maxDuration = 60;

const route = apiRoute(["GET", "HEAD"], (exchange) => {
  const { tools } = server.catalogue;
  const format = new URL(exchange.request.url).searchParams.get("format")?.toLowerCase();
  if (!format) return Response.json({ tools });
  if (format !== "openai") {
    const message = "Use ?format=openai, or no format.";
    return refuse(exchange, { status: 400, code: "unknown_format", message });
  }
  const functions = tools.map(({ name, description, inputSchema: parameters }) => ({
    type: "function",
    function: { name, description, parameters },
  }));
  return Response.json({ tools: functions });
});

export {
  route as GET,
  route as POST,
  route as OPTIONS,
  route as PUT,
  route as PATCH,
  route as DELETE,
};
