// A caller may ask for fewer tools, in the URL or in headers. It can never ask for more.
import type { Tool as Listing } from "@modelcontextprotocol/server";
import { ToolError } from "./call/errors.ts";
import { readSwitch } from "./env/values.ts";
import { quote } from "./text.ts";
import type { RequestContext, Server, ToolFilter } from "./types.ts";

const READONLY = parameter("read[_-]?only");
const TOOLSETS = parameter("tool[_-]?sets?");

/** Throws a `ToolError` for a value that it does not know. */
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
  // Its owner may have another use for that parameter.
  if (server.toolsets.length === 0) return readonly ? { readonly } : undefined;

  const asked = [valuesInQuery(query, TOOLSETS), inHeader("x-mcp-toolsets")]
    .filter((values) => values.length > 0)
    .map((values) => toolsetsIn(values.join(), server));
  if (asked.length === 0) return readonly ? { readonly } : undefined;
  return {
    readonly,
    toolsets: server.toolsets.filter((name) => asked.every((names) => names.includes(name))),
  };
}

function parameter(name: string): { exact: RegExp; misplaced: RegExp } {
  return {
    // A URL that was copied from HTML has `&amp;` between its parameters.
    exact: new RegExp(`^(amp;)*${name}$`, "i"),
    misplaced: new RegExp(`(^\\s*|[?&;]|\\\\u0026)(${name})\\b`, "i"),
  };
}

/** A garbled filter is refused, because ignoring it would offer tools that the user turned off. */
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

/** A bare `?readonly` is on. */
function isOn(typed: string): boolean {
  const value = readSwitch(typed.trim() || "true");
  if (value === undefined)
    throw new ToolError(`readonly must be true or false, not ${quote(typed)}.`);
  return value;
}

function toolsetsIn(typed: string, server: Server): string[] {
  const names = typed.toLowerCase().match(/[^\s,]+/g) ?? [""];
  const unknown = names.find((name) => !server.toolsets.includes(name));
  if (unknown === undefined) return names;
  const hint = `The toolsets are: ${shownToolsets(server).join(", ")}.`;
  throw new ToolError(`There is no toolset ${quote(unknown)}.`, { hint });
}

/** A set whose tools are all hidden by `allow` is named to nobody. */
export function shownToolsets({ toolsets, tools }: Server): string[] {
  return toolsets.filter((name) =>
    [...tools.values()].some((tool) => tool.toolset === name && !tool.allow),
  );
}

/** Whether the caller has left this tool in. One with no toolset is in every set. */
export function matchesFilter(
  { name, annotations }: Listing,
  { toolFilter, server }: RequestContext,
): boolean {
  if (toolFilter?.readonly && annotations?.readOnlyHint !== true) return false;
  const toolset = server.tools.get(name)?.toolset;
  return !toolset || !toolFilter?.toolsets || toolFilter.toolsets.includes(toolset);
}

/** As it stands in a URL, with its `?`. */
export function toQuery({ readonly, toolsets }: Partial<ToolFilter> = {}): string {
  const pairs = [readonly && "readonly=true", toolsets && `toolsets=${toolsets.join()}`].filter(
    Boolean,
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}
