import type { GetPromptResult, InputRequiredResult } from "@modelcontextprotocol/server";
import { readArguments } from "../call/arguments.ts";
import { run } from "../call/run.ts";
import { toJsonValue } from "../json.ts";
import { type OutputOf, readSchema, type SchemaSource } from "../schema/read.ts";
import type { Awaitable, Completers, Context, Prompt, Restricted } from "../types.ts";

type PromptResult = GetPromptResult | InputRequiredResult;
type Listing = Prompt["listing"];

interface PromptDefinition<A> extends Listing, Restricted {
  argsSchema?: A;
  complete?: Completers;
  /** A string becomes one message from the user. */
  handler(args: OutputOf<A>, context: Context): Awaitable<string | PromptResult>;
}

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
    return { listing, argsSchema: schema.published, complete, allow, get };
  } catch (error) {
    throw new Error(`Prompt "${listing.name}" cannot be published: ${(error as Error).message}`);
  }
}
