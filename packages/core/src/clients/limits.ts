import type { Tool } from "@modelcontextprotocol/server";
import { type JsonSchema, mapChildren } from "../schema/json-schema.ts";

/**
 * Returns warnings about tools that exceed a client's limits. Each names the client and the fix.
 */
export function clientWarnings(serverName: string, tools: Tool[]): string[] {
  const warnings = tools.flatMap((tool) =>
    [...toolProblems(serverName, tool), ...fieldProblems(tool.inputSchema as JsonSchema, "")].map(
      (problem) => `Tool "${tool.name}": ${problem}`,
    ),
  );
  if (tools.length > 40) {
    warnings.push(
      `There are ${tools.length} tools. Cursor has warned from 40, Windsurf takes 100 and VS Code 128. Merge some, or split the server.`,
    );
  }
  return [...new Set(warnings)];
}

function* toolProblems(serverName: string, tool: Tool): Generator<string> {
  const { name, description = "" } = tool;
  const schema = tool.inputSchema as JsonSchema;
  if (/[^\w-]/.test(name)) {
    yield "Claude's API takes only letters, digits, _ and - in a name, and Codex rewrites the rest. Use _ instead.";
  }
  if (name.length > 46) yield "VS Code cuts a name of over 46 characters. Shorten it.";
  if (serverName.length + name.length > 57) {
    yield "Cursor drops a tool if its name and the server's name are over 57 characters together. Shorten either.";
  }
  if (!description.trim())
    yield "models choose a tool by its description, and this tool has none. Write one.";
  if (Buffer.byteLength(description) > 2048) {
    yield "Claude Code cuts a description at 2 kB. Shorten it.";
  }
  if (Buffer.byteLength(JSON.stringify(schema)) > 4000) {
    yield "Codex drops the descriptions from an input schema of over 4 kB. Make it smaller.";
  }
  if (schema.anyOf || schema.oneOf || schema.allOf) {
    yield "with a union at the top of its arguments, Anthropic's API refuses every tool. Put it in a field, or use defineTool.";
  }
  for (const key of Object.keys(schema.properties ?? {})) {
    if (/^[\w.-]{1,64}$/.test(key)) continue;
    yield `Claude Code refuses the argument name ${JSON.stringify(key)}. Use up to 64 letters, digits, _, . and -.`;
  }
}

function fieldProblems(schema: JsonSchema, path: string): string[] {
  const problems: string[] = [];
  const note = (found: unknown, text: string): unknown =>
    found && problems.push(`${path || "the input"} ${text}`);
  note(schema.$ref, "is recursive or a $ref, which Zed refuses for Gemini. Give it a fixed depth.");
  note(schema.if, "has if/then/else, which Zed refuses for Gemini. Check that in the handler.");
  note(schema.type === "array" && !schema.items, "has no items, which VS Code refuses. Add them.");
  note(schema.prefixItems, "is a tuple, whose order Gemini and Codex do not see. Use an object.");
  note(
    schema.enum?.some((value) => typeof value === "number"),
    "is an enum of numbers, which Gemini refuses. Use strings, or a number with bounds.",
  );
  note(
    schema.format === "uri",
    'has format "uri", which OpenAI refuses in strict mode. Use a string, and check it with refine().',
  );
  mapChildren(schema, (child, name) => {
    problems.push(...fieldProblems(child, path ? `${path}.${name}` : name));
    return child;
  });
  return problems;
}
