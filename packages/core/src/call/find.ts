import { matchesFilter } from "../tool-filter.ts";
import type { RequestContext, Server, Tool } from "../types.ts";
import { filterAllowed } from "./allow.ts";

/** Finds a tool by its name or by one of its aliases. */
export function findTool(server: Server, name: string): Tool | undefined {
  return server.tools.get(name) ?? server.aliases.get(name);
}

/** Returns the tools that this caller may see and that match the request's tool filter. */
export async function toolsFor(
  context: RequestContext,
  tools: Iterable<Tool | undefined> = context.server.tools.values(),
): Promise<Tool[]> {
  const visible = await filterAllowed(tools, context);
  return context.toolFilter
    ? visible.filter((tool) => matchesFilter(tool.listing, context))
    : visible;
}
