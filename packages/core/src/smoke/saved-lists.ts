// Clients cache a server's lists. `--save` writes the lists to a file, and `--against` checks that
// the server is still compatible with that file.
import { readFileSync, writeFileSync } from "node:fs";
import type { Tool } from "@modelcontextprotocol/client";
import { isRecord } from "../json.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { findBreakingChanges } from "./schema-changes.ts";

export interface Lists {
  /** The protocol version. Lists differ by version, because MCP 2025 wraps non-object outputs. */
  era: string;
  tools: Tool[];
  prompts: { name: string; arguments?: { name: string; required?: boolean }[] }[];
  resources: { uri: string }[];
  resourceTemplates: { uriTemplate: string }[];
}

/** Keys and entries are sorted, so that the file changes only when the server does. */
export function saveLists(file: string, lists: Lists): void {
  const byName = (entry: Record<string, unknown>): string =>
    String(entry.uri ?? entry.uriTemplate ?? entry.name);
  const entries = Object.entries(lists).map(([key, list]) => [
    key,
    Array.isArray(list) ? list.toSorted((a, b) => (byName(a) < byName(b) ? -1 : 1)) : list,
  ]);
  const sortKeys = (_key: string, value: unknown): unknown =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  writeFileSync(
    file,
    `${JSON.stringify({ version: 1, ...Object.fromEntries(entries) }, sortKeys, 2)}\n`,
  );
}

export function readLists(file: string): Lists {
  // An editor may add a byte-order mark, and Windows PowerShell saves UTF-16.
  const bytes = readFileSync(file);
  const encoding =
    bytes[1] === 0xfe || bytes[1] === 0
      ? "utf-16le"
      : bytes[1] === 0xff || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  const saved = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  const { version, era, tools, prompts, resources, resourceTemplates } = saved ?? {};
  if (version > 1) throw new Error("A later release saved it.");
  const lists = [tools, prompts, resources, resourceTemplates];
  const isComplete = lists.every((list) => Array.isArray(list) && list.every(isRecord));
  if (version !== 1 || !isComplete || !tools.every((tool: Tool) => tool.inputSchema))
    throw new Error("It was not written by --save.");
  return { era: String(era), tools, prompts, resources, resourceTemplates };
}

/**
 * Yields the changes that would break a client that cached `before`. `aliases` maps former tool
 * names to current ones.
 */
export function* compareLists(
  before: Lists,
  after: Lists,
  aliases: Record<string, string>,
): Generator<string> {
  for (const old of before.tools) {
    const tool = after.tools.find(({ name }) => name === old.name || name === aliases[old.name]);
    for (const problem of tool ? toolBreaks(old, tool) : ["it is gone"])
      yield `Tool ${old.name}: ${problem}`;
  }
  for (const old of before.prompts) {
    const prompt = after.prompts.find(({ name }) => name === old.name);
    const problems = prompt
      ? findBreakingChanges(schemaOf(old), schemaOf(prompt), "input")
      : ["it is gone"];
    for (const problem of problems) yield `Prompt ${old.name}: ${problem}`;
  }
  // A view's URI changes with its content, so `findLostViews` reads the saved ones instead.
  const urisOf = ({ resources, resourceTemplates }: Lists): string[] =>
    [
      ...resources.map(({ uri }) => uri),
      ...resourceTemplates.map(({ uriTemplate }) => uriTemplate),
    ].filter((uri) => !uri.startsWith("ui://"));
  for (const uri of urisOf(before))
    if (!urisOf(after).includes(uri)) yield `Resource ${uri}: it is gone`;
}

function* toolBreaks(old: Tool, tool: Tool): Generator<string> {
  if (old.annotations?.readOnlyHint && !tool.annotations?.readOnlyHint)
    yield "it is no longer read-only";
  yield* findBreakingChanges(
    old.inputSchema as JsonSchema,
    tool.inputSchema as JsonSchema,
    "input",
  );
  if (!old.outputSchema) return;
  if (tool.outputSchema)
    yield* findBreakingChanges(
      old.outputSchema as JsonSchema,
      tool.outputSchema as JsonSchema,
      "output",
    );
  else yield "its outputSchema is gone";
}

function schemaOf({ arguments: args = [] }: Lists["prompts"][number]): JsonSchema {
  const required = args.flatMap((argument) => (argument.required ? argument.name : []));
  return {
    type: "object",
    properties: Object.fromEntries(args.map(({ name }) => [name, {}])),
    required,
  };
}
