import { ToolError } from "../call/errors.ts";
import { readToolFilter } from "../tool-filter.ts";
import { type HttpContext, refuse } from "./context.ts";

/** Reads the tool filter. This is not in `builtInGuards`, so a custom guard list cannot omit it. */
export function applyToolFilter(context: HttpContext): Response | undefined {
  const { server, request, headers, responseHeaders } = context;
  if (request.method !== "POST") responseHeaders.vary = "Origin, X-MCP-Readonly, X-MCP-Toolsets";
  try {
    context.toolFilter = readToolFilter(server, new URL(request.url).searchParams, headers);
    return undefined;
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    const { message, hint } = error;
    return refuse(context, { status: 400, code: "invalid_narrowing", message, hint });
  }
}
