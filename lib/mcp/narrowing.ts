// A caller may ask for fewer tools, in the URL or in headers. It can never ask for more.
import type { Tool as Listing } from "@modelcontextprotocol/server";
import { ToolError } from "./call/errors";
import { readSwitch } from "./env/values";
import { quote } from "./text";
import type { Narrowing, RequestContext, Server } from "./types";

/** Throws a `ToolError` for a value that it does not know. */
export function readNarrowing(
  server: Server,
  query: URLSearchParams,
  headers: Headers,
): Narrowing | undefined {
  const inQuery = (name: RegExp): string[] =>
    [...query].flatMap(([key, value]) => (name.test(key) ? value : []));
  const inHeader = (name: string): string[] => headers.get(name)?.split(",") ?? [];

  const switches = [
    ...inQuery(/^read[_-]?only$/i),
    ...inHeader("x-mcp-readonly"),
    ...inHeader("x-mcp-read-only"),
  ];
  const readonly = switches.map(isOn).includes(true);
  // Its owner may have another use for that parameter.
  if (server.toolsets.length === 0) return readonly ? { readonly } : undefined;

  const asked = [inQuery(/^tool[_-]?sets?$/i), inHeader("x-mcp-toolsets")]
    .filter((values) => values.length > 0)
    .map((values) => toolsetsIn(values.join(), server));
  if (asked.length === 0) return readonly ? { readonly } : undefined;
  return {
    readonly,
    toolsets: server.toolsets.filter((name) => asked.every((names) => names.includes(name))),
  };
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
export function isWithin(
  { name, annotations }: Listing,
  { narrowing, server }: RequestContext,
): boolean {
  if (narrowing?.readonly && annotations?.readOnlyHint !== true) return false;
  const toolset = server.tools.get(name)?.toolset;
  return !toolset || !narrowing?.toolsets || narrowing.toolsets.includes(toolset);
}

/** As it stands in a URL, with its `?`. */
export function toQuery({ readonly, toolsets }: Partial<Narrowing> = {}): string {
  const pairs = [readonly && "readonly=true", toolsets && `toolsets=${toolsets.join()}`].filter(
    Boolean,
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}
