import { isInputRequiredResult } from "@modelcontextprotocol/server";
import { callServerTool } from "../call/around-call.ts";
import { textOf } from "../call/content.ts";
import { Failure, type FailureCode } from "../call/errors.ts";
import { findTool, toolsFor } from "../call/find.ts";
import { type HttpContext, refuse } from "../http/context.ts";
import { quote } from "../text.ts";

const STATUS: Record<FailureCode, number> = {
  invalid_arguments: 400,
  tool_error: 422,
  cancelled: 499,
  internal_error: 500,
  timeout: 504,
};

/**
 * Reads the tool's name from the URL. The scope guard and the call share it, so they always agree.
 */
export function toolName({ request }: HttpContext): string {
  return new URL(request.url).pathname.split("/").findLast(Boolean) ?? "";
}

export async function callTool(context: HttpContext): Promise<Response> {
  const name = toolName(context);
  const [tool] = await toolsFor(context, [findTool(context.server, name)]);
  if (!tool) {
    const message = `Unknown tool ${quote(name)}.`;
    const hint = "GET /api/tools lists the ones that exist.";
    return refuse(context, { status: 404, code: "unknown_tool", message, hint });
  }
  try {
    const result = await callServerTool(tool, context.body, context);
    if (isInputRequiredResult(result)) {
      const message = "This tool asks the user for input, which plain HTTP cannot do.";
      const hint = "Call it from an MCP client.";
      return refuse(context, { status: 422, code: "input_required", message, hint });
    }
    const { content, structuredContent, isError } = result;
    if (!isError)
      return Response.json(structuredContent === undefined ? { content } : structuredContent);
    const message = textOf(result) || "The tool failed.";
    return refuse(context, { status: STATUS.tool_error, code: "tool_error", message });
  } catch (error) {
    const { code, message, hint, path } =
      error instanceof Failure ? error : new Failure("tool_error", (error as Error).message);
    return refuse(context, { status: STATUS[code], code, message, hint, path });
  }
}
