import { toolsFor } from "@/lib/mcp/call/find";
import { refuse } from "@/lib/mcp/http/context";
import { apiRoute } from "../_lib/api-route";

export const maxDuration = 60;

const route = apiRoute(["GET", "HEAD"], async (context) => {
  const tools = (await toolsFor(context)).map((tool) => tool.listing);
  const format = new URL(context.request.url).searchParams.get("format")?.toLowerCase();
  if (!format) return Response.json({ tools });
  if (format !== "openai") {
    const message = "Use ?format=openai, or no format.";
    return refuse(context, { status: 400, code: "unknown_format", message });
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
