// A caller can filter the tools in the URL or in headers. A filter can only remove tools.
import type { Tool as Listing } from "@modelcontextprotocol/server";
import { ToolError } from "./call/errors.ts";
import { parseBoolean } from "./env/values.ts";
import { quote } from "./text.ts";
import type { RequestContext, Server, ToolFilter } from "./types.ts";

const READONLY = parameter("read[_-]?only");
const TOOLSETS = parameter("tool[_-]?sets?");

/** Reads the tool filter of a request. Throws a `ToolError` for an unknown value. */
export function readToolFilter(
  server: Server,
  query: URLSearchParams,
  headers: Headers,
): ToolFilter | undefined {
  const inHeader = (name: string): string[] => headers.get(name)?.split(",") ?? [];

  const switches = [
    ...valuesInQuery(query, READONLY),
    ...inHeader("x-mcp-readonly"),
    ...inHeader("x-mcp-read-only"),
  ];
  const readonly = switches.map(isOn).includes(true);
  // If the server has no toolsets, the user's app may use that parameter for something else.
  if (server.toolsets.length === 0) return readonly ? { readonly } : undefined;

  const requested = [valuesInQuery(query, TOOLSETS), inHeader("x-mcp-toolsets")]
    .filter((values) => values.length > 0)
    .map((values) => toolsetsIn(values.join(), server));
  if (requested.length === 0) return readonly ? { readonly } : undefined;
  return {
    readonly,
    toolsets: server.toolsets.filter((name) => requested.every((names) => names.includes(name))),
  };
}

function parameter(name: string): { exact: RegExp; misplaced: RegExp } {
  return {
    // A URL that was copied from HTML has `&amp;` between its parameters.
    exact: new RegExp(`^(amp;)*${name}$`, "i"),
    misplaced: new RegExp(`(^\\s*|[?&;]|\\\\u0026)(${name})\\b`, "i"),
  };
}

/**
 * Throws for a malformed filter, because ignoring it would expose tools that the caller turned off.
 */
function valuesInQuery(
  query: URLSearchParams,
  { exact, misplaced }: ReturnType<typeof parameter>,
): string[] {
  return [...query].flatMap(([key, value]) => {
    if (exact.test(key)) return value;
    const name = misplaced.exec(`${key}=${value}`)?.[2];
    if (!name) return [];
    throw new ToolError(`The URL has ${name} in a form that cannot be read.`, {
      hint: "Write the query as ?readonly=true&toolsets=a,b, with one ? and then & between parameters.",
    });
  });
}

/** Parses a `readonly` value. `?readonly` without a value means true. */
function isOn(input: string): boolean {
  const value = parseBoolean(input.trim() || "true");
  if (value === undefined)
    throw new ToolError(`readonly must be true or false, not ${quote(input)}.`);
  return value;
}

function toolsetsIn(input: string, server: Server): string[] {
  const names = input.toLowerCase().match(/[^\s,]+/g) ?? [""];
  const unknown = names.find((name) => !server.toolsets.includes(name));
  if (unknown === undefined) return names;
  const hint = `The toolsets are: ${shownToolsets(server).join(", ")}.`;
  throw new ToolError(`There is no toolset ${quote(unknown)}.`, { hint });
}

/** Returns the toolsets that may be named publicly: those with a tool that has no `allow` rule. */
export function shownToolsets({ toolsets, tools }: Server): string[] {
  return toolsets.filter((name) =>
    [...tools.values()].some((tool) => tool.toolset === name && !tool.allow),
  );
}

/** Whether a tool passes the request's filter. A tool without a toolset is in every toolset. */
export function matchesFilter(
  { name, annotations }: Listing,
  { toolFilter, server }: RequestContext,
): boolean {
  if (toolFilter?.readonly && annotations?.readOnlyHint !== true) return false;
  const toolset = server.tools.get(name)?.toolset;
  return !toolset || !toolFilter?.toolsets || toolFilter.toolsets.includes(toolset);
}

/** Formats a filter as a query string, including the leading `?`. */
export function toQuery({ readonly, toolsets }: Partial<ToolFilter> = {}): string {
  const pairs = [readonly && "readonly=true", toolsets && `toolsets=${toolsets.join()}`].filter(
    Boolean,
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}
