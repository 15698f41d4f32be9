import {
  type CallToolResult,
  type InputRequiredResult,
  isCallToolResult,
  isInputRequiredResult,
  type Tool as ToolListing,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import { readArguments } from "./arguments";
import type { Awaitable, Call, Context } from "./context";
import { run, sendable } from "./run";
import { publishSchema } from "./schema";

type Output = z.ZodObject | undefined;
type Returned<O extends Output> = O extends z.ZodObject ? z.input<O> : string | CallToolResult;
type ToolResult = CallToolResult | InputRequiredResult;

interface ToolDefinition<I extends z.ZodObject, O extends Output>
  extends Pick<ToolListing, "name" | "title" | "annotations" | "icons" | "_meta"> {
  /** Says what the tool does and when to use it. A model chooses by this text. */
  description: string;
  inputSchema?: I;
  /** With this, the handler returns a plain object of this shape. */
  outputSchema?: O;
  /** Inputs that succeed. They fill the playground, and the tests and the smoke test run them. */
  examples?: z.input<NoInfer<I>>[];
  /** An OAuth token needs all of these to call the tool. */
  scopes?: string[];
  timeoutMs?: number;
  handler(
    args: z.output<I>,
    context: Context,
  ): Awaitable<Returned<NoInfer<O>> | InputRequiredResult>;
}

export interface Tool {
  /** What `tools/list` says of it. */
  listing: ToolListing;
  scopes: string[];
  /** The one call path behind every door. Rejects only with errors that are safe to show. */
  call(args: unknown, call: Call): Promise<ToolResult>;
}

export const NO_ARGUMENTS = z.object({});

export function defineTool<
  I extends z.ZodObject = typeof NO_ARGUMENTS,
  O extends Output = undefined,
>(definition: ToolDefinition<I, O>): Tool {
  const {
    inputSchema,
    outputSchema,
    examples,
    scopes = [],
    timeoutMs,
    handler,
    ...rest
  } = definition;
  const input = inputSchema ?? (NO_ARGUMENTS as I);
  try {
    check(definition);
    const published = publishSchema(input, "input");
    const readOnlyHint = rest.annotations?.readOnlyHint ?? false;
    const listing = {
      ...rest,
      inputSchema: published,
      ...(outputSchema && { outputSchema: publishSchema(outputSchema, "output") }),
      annotations: {
        ...rest.annotations,
        readOnlyHint,
        destructiveHint: !readOnlyHint && (rest.annotations?.destructiveHint ?? true),
        openWorldHint: rest.annotations?.openWorldHint ?? true,
      },
      ...(examples && { _meta: { ...rest._meta, examples } }),
    } as ToolListing;
    const answer = async (args: unknown, context: Context): Promise<ToolResult> =>
      toResult(await handler(await readArguments(args, input, published), context), outputSchema);
    return {
      listing,
      scopes,
      call: (args, call) => run(call, (context) => answer(args, context), timeoutMs),
    };
  } catch (error) {
    throw new Error(`Tool "${definition.name}" cannot be published: ${(error as Error).message}`);
  }
}

function check(tool: {
  name: string;
  description: string;
  scopes?: string[];
  timeoutMs?: number;
}): void {
  if (!/^[a-z][a-z0-9_]{0,45}$/.test(tool.name)) {
    throw new Error("Its name must be snake_case, of at most 46 characters, to suit every client.");
  }
  if (!tool.description?.trim()) throw new Error("It needs a description.");
  if (tool.scopes?.some((scope) => !/^[!#-[\]-~]+$/.test(scope))) {
    throw new Error("Each scope must be one word of ASCII, with no quotes.");
  }
  if (tool.timeoutMs !== undefined && !(tool.timeoutMs > 0 && tool.timeoutMs < 2 ** 31)) {
    throw new Error("timeoutMs must be above 0 and under 2^31.");
  }
}

async function toResult(returned: unknown, outputSchema: Output): Promise<ToolResult> {
  if (isInputRequiredResult(returned)) return sendable(returned);
  if (outputSchema) {
    const { data, error } = await outputSchema.safeParseAsync(returned);
    if (error) throw new Error(`The result does not fit outputSchema: ${z.prettifyError(error)}`);
    return { content: [{ type: "text", text: JSON.stringify(data) }], structuredContent: data };
  }
  if (typeof returned === "string") return { content: [{ type: "text", text: returned }] };
  if (!isCallToolResult(returned)) {
    throw new Error(
      "A handler returns a string or { content: […] }, unless it has an outputSchema.",
    );
  }
  // Clients check structuredContent even in an error, and then hide the error's text.
  const { structuredContent, ...withoutStructure } = returned;
  return sendable(returned.isError ? withoutStructure : returned);
}
