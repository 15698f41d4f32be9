import type { CallToolResult } from "@modelcontextprotocol/server";
import { defineServer } from "../define/server.ts";
import type { Context, Tool } from "../types.ts";
import { createLocalContext } from "./context.ts";
import { Failure } from "./errors.ts";

/**
 * Calls a tool in a test, without a server or guards. Arguments and output are validated as they
 * are for a client. Returns the tool's structured data, or its text if there is no data. If the
 * tool fails, this throws, and unexpected errors are not masked.
 *
 * @example
 * ```ts
 * import { callTool, defineTool, z } from "@next-mcp-starter/core";
 *
 * const greet = defineTool({
 *   name: "greet",
 *   inputSchema: z.object({ name: z.string() }),
 *   handler: ({ name }) => `Hello, ${name}!`,
 * });
 *
 * console.log(await callTool(greet, { name: "Ada" })); // Hello, Ada!
 * ```
 */
export async function callTool(
  tool: Tool,
  args: unknown,
  options: Partial<Pick<Context, "signal" | "caller" | "headers" | "sdk">> = {},
): Promise<unknown> {
  let crash: unknown;
  const request = {
    ...createLocalContext(defineServer({ name: "test", version: "0.0.0", description: "" })),
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    runsToEnd: true,
    report(_outcome: string, cause?: unknown): void {
      crash ??= cause;
    },
  };
  try {
    const { structuredContent, content } = (await tool.call(args, request)) as CallToolResult;
    if (structuredContent !== undefined) return structuredContent;
    return content[0]?.type === "text" ? content[0].text : content;
  } catch (failure) {
    if (crash !== undefined) throw crash;
    if (!(failure instanceof Failure)) throw failure;
    throw Object.assign(new Error(failure.text), { code: failure.code });
  }
}
