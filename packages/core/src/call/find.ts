import { matchesFilter } from "../tool-filter.ts";
import type { RequestContext, Server, Tool } from "../types.ts";
import { allowed } from "./allow.ts";

/** By its name, or by one that it once had. */
export function findTool(server: Server, name: string): Tool | undefined {
  return server.tools.get(name) ?? server.aliases.get(name);
}

/** Those of these tools, or of all, that this caller may see and has not left out. */
export async function toolsFor(
  context: RequestContext,
  tools: Iterable<Tool | undefined> = context.server.tools.values(),
): Promise<Tool[]> {
  const visible = await allowed(tools, context);
  return context.toolFilter
    ? visible.filter((tool) => matchesFilter(tool.listing, context))
    : visible;
}
