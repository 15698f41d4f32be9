import type { CallToolResult } from "@modelcontextprotocol/server";
import { defineServer } from "../define/server.ts";
import type { Context, Tool } from "../types.ts";
import { createLocalContext } from "./context.ts";
import { Failure } from "./errors.ts";

/**
 * For tests: calls a tool as a client would, with no server and no guards. Gives its data, or else
 * its text, or throws its real error.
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
