import type { GetPromptResult, InputRequiredResult } from "@modelcontextprotocol/server";
import { readArguments } from "../call/arguments.ts";
import { run } from "../call/run.ts";
import { toJsonValue } from "../json.ts";
import { type OutputOf, readSchema, type SchemaSource } from "../schema/read.ts";
import type { Awaitable, Completers, Context, Prompt, Restricted } from "../types.ts";

type PromptResult = GetPromptResult | InputRequiredResult;
type Listing = Prompt["listing"];

/**
 * The options of `definePrompt`. It also accepts MCP's prompt fields, such as `name` and `title`.
 */
interface PromptDefinition<A> extends Listing, Restricted {
  /** The prompt's arguments. It accepts the same kinds of schema as a tool's `inputSchema`. */
  argsSchema?: A;
  /** Functions that suggest values for the arguments, keyed by argument name. */
  complete?: Completers;
  /** Builds the prompt. A returned string becomes a single user message. */
  handler(args: OutputOf<A>, context: Context): Awaitable<string | PromptResult>;
}

/**
 * Defines a prompt. Add the result to `prompts` in `defineServer`.
 *
 * @example
 * ```ts
 * import { definePrompt, z } from "@next-mcp-starter/core";
 *
 * export const reviewCode = definePrompt({
 *   name: "review_code",
 *   description: "Review a piece of code.",
 *   argsSchema: z.object({ code: z.string() }),
 *   handler: ({ code }) => `Review this code for bugs:\n\n${code}`,
 * });
 * ```
 */
export function definePrompt<A extends SchemaSource = Record<never, never>>(
  definition: PromptDefinition<A>,
): Prompt {
  const { argsSchema = {}, complete = {}, allow, handler, ...listing } = definition;
  try {
    const schema = readSchema(argsSchema, "input");
    const get: Prompt["get"] = (sent, request) =>
      run(request, async (context): Promise<PromptResult> => {
        const result = toJsonValue(
          await handler(await readArguments(sent, schema, request.batchSize), context),
        );
        if (typeof result !== "string") return result;
        return { messages: [{ role: "user", content: { type: "text", text: result } }] };
      });
    return { listing, argsSchema: schema.portable, complete, allow, get };
  } catch (error) {
    throw new Error(
      `Prompt "${listing.name}" has an invalid definition: ${(error as Error).message}`,
    );
  }
}
