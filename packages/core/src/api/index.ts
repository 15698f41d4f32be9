// Serves the tools as a plain HTTP API. Pass each endpoint to `withGuards`, like the MCP endpoint.
import { toolsFor } from "../call/find.ts";
import { type Endpoint, type HttpContext, refuse } from "../http/context.ts";
import { callTool, toolName } from "./call-tool.ts";
import { openApiDocument } from "./openapi.ts";

function jsonEndpoint(
  methods: string[],
  serve: Endpoint["serve"],
  messages: Endpoint["messages"] = () => [],
): Endpoint {
  return {
    methods: () => methods,
    messages,
    errorBody: ({ code, message, hint, path }) => ({ error: { code, message, hint, path } }),
    serve,
  };
}

/** Calls the tool that the last segment of the URL names, with the JSON body as its arguments. */
export const callToolEndpoint: Endpoint = jsonEndpoint(["POST"], callTool, (context) => [
  { tool: toolName(context) },
]);

/** Lists the caller's tools in MCP's format, or in OpenAI's with `?format=openai`. */
export const listToolsEndpoint: Endpoint = jsonEndpoint(["GET", "HEAD"], listTools);

/** Describes the caller's tools as an OpenAPI 3.1 document. */
export const openApiEndpoint: Endpoint = jsonEndpoint(["GET", "HEAD"], async (context) =>
  Response.json(await openApiDocument(context)),
);

async function listTools(context: HttpContext): Promise<Response> {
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
}
