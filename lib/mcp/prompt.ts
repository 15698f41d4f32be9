import type {
  GetPromptResult,
  InputRequiredResult,
  Prompt as PromptListing,
} from "@modelcontextprotocol/server";
import type { z } from "zod";
import { readArguments } from "./arguments";
import type { Awaitable, Call, Completers, Context } from "./context";
import { run, sendable } from "./run";
import { publishSchema } from "./schema";
import { NO_ARGUMENTS } from "./tool";

type PromptResult = GetPromptResult | InputRequiredResult;

interface PromptDefinition<A extends z.ZodObject>
  extends Pick<PromptListing, "name" | "title" | "icons" | "_meta"> {
  description: string;
  argsSchema?: A;
  complete?: Completers;
  /** A string becomes one message from the user. */
  handler(args: z.output<A>, context: Context): Awaitable<string | PromptResult>;
}

export interface Prompt {
  listing: PromptListing;
  complete: Completers;
  get(args: unknown, call: Call): Promise<PromptResult>;
}

export function definePrompt<A extends z.ZodObject = typeof NO_ARGUMENTS>(
  definition: PromptDefinition<A>,
): Prompt {
  const { argsSchema = NO_ARGUMENTS as A, complete = {}, handler, ...rest } = definition;
  const published = publishSchema(argsSchema, "input");
  const args = Object.entries(published.properties ?? {}).map(([name, { description }]) => ({
    name,
    description,
    required: published.required?.includes(name) ?? false,
  }));
  return {
    listing: { ...rest, arguments: args },
    complete,
    get: (sent, call) =>
      run(call, async (context): Promise<PromptResult> => {
        const result = await handler(await readArguments(sent, argsSchema, published), context);
        if (typeof result !== "string") return sendable(result);
        return { messages: [{ role: "user", content: { type: "text", text: result } }] };
      }),
  };
}
