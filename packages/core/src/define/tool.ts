import type {
  CallToolResult,
  InputRequiredResult,
  Tool as ToolListing,
} from "@modelcontextprotocol/server";
import { readArguments } from "../call/arguments.ts";
import { withToolRanHint } from "../call/errors.ts";
import { toResult } from "../call/result.ts";
import { run } from "../call/run.ts";
import { isProductionServer } from "../env/index.ts";
import { isScope } from "../env/values.ts";
import { log } from "../log.ts";
import {
  type InputOf,
  type OutputOf,
  readSchema,
  type Schema,
  type SchemaSource,
} from "../schema/read.ts";
import type {
  Awaitable,
  Context,
  RequestContext,
  Resource,
  Restricted,
  Tool,
  ToolResult,
} from "../types.ts";
import { type View, viewResources } from "./view.ts";

type SdkResult<Data> = Pick<CallToolResult, "content" | "_meta"> &
  ({ structuredContent: Data; isError?: boolean } | { isError: true });
type Returned<O> = O extends SchemaSource
  ? InputOf<O> | SdkResult<InputOf<O>> | InputRequiredResult
  : string | number | boolean | null | AnyObject;
/** Accepts interfaces and arrays, which an index signature alone would reject, but not promises. */
type AnyObject = (object & { then?: never }) | { [key: string]: unknown; then?: never };
/**
 * No value has this type. It only stops TypeScript from widening `"text"` or `true` in a result.
 */
type Literals = { [key: string]: "" | 0 | true | Literals | Literals[] } & { "~": never };

/**
 * The options of `defineTool`. It also accepts MCP's `title`, `annotations`, `icons` and `_meta`.
 */
interface ToolDefinition<I, O, N>
  extends Pick<ToolListing, "title" | "annotations" | "icons" | "_meta">,
    Restricted {
  /** The name that clients call: 1 to 128 letters, digits, underscores, hyphens or dots. */
  name: N;
  /** Says what the tool does and when to use it. A model chooses tools by this text. */
  description?: string;
  /**
   * The tool's arguments: a zod 4 object, a shape such as `{ query: z.string() }`, another Standard
   * Schema, or plain JSON Schema. Omit it if the tool takes no arguments.
   */
  inputSchema?: I;
  /**
   * The schema that the handler's result must match. Without it, the result is text or any JSON.
   */
  outputSchema?: O;
  /** Arguments that are known to succeed. They prefill the playground, and the tests check them. */
  examples?: InputOf<NoInfer<I>>[];
  /** The scopes that a token needs to call the tool. All of them are required. */
  scopes?: string[];
  /**
   * The toolset that a caller can select with `?toolsets=`. A tool without one is in every toolset.
   */
  toolset?: string;
  /** Former names of the tool. They can still be called, but are not listed. */
  aliases?: string[];
  /**
   * The time limit for a call, in milliseconds. Defaults to 55 seconds, or 290 seconds for a job.
   */
  timeoutMs?: number;
  /** The view that shows the result in the chat. `"orders"` names orders.view.tsx under server/. */
  view?: View;
  /** Runs the tool with validated arguments. Throw a `ToolError` to show the model a failure. */
  handler(args: OutputOf<I>, context: Context): Awaitable<Returned<NoInfer<O>> | Literals>;
}

/**
 * Defines a tool. Add the result to `tools` in `defineServer`.
 *
 * @example
 * ```ts
 * import { defineTool, z } from "@next-mcp-starter/core";
 *
 * export const add = defineTool({
 *   name: "add",
 *   description: "Add two numbers.",
 *   inputSchema: z.object({ a: z.number(), b: z.number() }),
 *   outputSchema: z.object({ sum: z.number() }),
 *   annotations: { readOnlyHint: true },
 *   examples: [{ a: 1, b: 2 }],
 *   handler: ({ a, b }) => ({ sum: a + b }),
 * });
 * ```
 */
export function defineTool<
  I extends SchemaSource = Record<never, never>,
  O extends SchemaSource | undefined = undefined,
  N extends string = string,
>(
  definition: ToolDefinition<I, O, N>,
): Tool<N, InputOf<I>, O extends SchemaSource ? OutputOf<O> : unknown> {
  const { name, scopes = [], toolset, aliases = [], timeoutMs, allow, view, handler } = definition;
  let cached: Prepared | undefined;
  const prepared = (): Prepared =>
    (cached ??= withToolName(name, () => prepare(definition, resources[0])));
  const resources = withToolName(name, () => {
    for (const candidate of [name, ...aliases]) checkName(candidate);
    checkOptions(scopes, toolset, timeoutMs);
    return view ? viewResources(definition, view) : [];
  });
  // In production the build has already checked the schemas, so a cold start converts only those of
  // the tool that is called.
  if (!isProductionServer()) prepared();

  const read = (args: unknown, batchSize?: number): Promise<OutputOf<I>> =>
    readArguments(args, prepared().input, batchSize);
  function runHandler(
    request: RequestContext,
    getArgs: () => Awaitable<OutputOf<I>>,
  ): Promise<ToolResult> {
    let hasReturned = false;
    async function execute(context: Context): Promise<ToolResult> {
      const returned = await handler(await getArgs(), context);
      hasReturned = true;
      const result = await toResult(returned, prepared().output);
      warnIfLarge(name, result as CallToolResult, context);
      return result;
    }
    return run(request, execute, timeoutMs).catch((error) => {
      throw hasReturned ? withToolRanHint(error) : error;
    });
  }
  return {
    name,
    scopes,
    toolset,
    aliases,
    isReadOnly: definition.annotations?.readOnlyHint === true,
    allow,
    resources,
    get listing() {
      return prepared().listing;
    },
    readArguments: (args) => read(args),
    call(sent, request, defer) {
      if (!defer) return runHandler(request, () => read(sent, request.batchSize));
      return run(request, async () => {
        const args = await read(sent, request.batchSize);
        return defer((deferredRequest) => runHandler(deferredRequest, () => args));
      });
    },
  };
}

type Prepared = { input: Schema; output?: Schema; listing: ToolListing };

function prepare<I, O>(definition: ToolDefinition<I, O, string>, view?: Resource): Prepared {
  const { name, title, description, icons, annotations: hints, examples } = definition;
  const input = readSchema(definition.inputSchema ?? {}, "input");
  const output = definition.outputSchema
    ? readSchema(definition.outputSchema, "output")
    : undefined;
  if (view && output && output.portable.type !== "object") {
    throw new Error("A view needs an outputSchema that is an object, or none.");
  }
  const resourceUri = view?.listing.uri;
  const ui = { ...(definition._meta?.ui as object), resourceUri };
  // Older hosts read the flat `ui/resourceUri` key.
  const _meta = {
    ...definition._meta,
    ...(examples && { examples }),
    ...(view && { ui, "ui/resourceUri": resourceUri }),
  };
  const listing = {
    name,
    title,
    description,
    icons,
    inputSchema: input.portable,
    outputSchema: output?.portable,
    annotations: {
      title,
      ...hints,
      readOnlyHint: hints?.readOnlyHint ?? false,
      destructiveHint: !hints?.readOnlyHint && (hints?.destructiveHint ?? true),
      openWorldHint: hints?.openWorldHint ?? true,
    },
    _meta: Object.keys(_meta).length > 0 ? _meta : undefined,
  } as ToolListing;
  return { input, output, listing };
}

function withToolName<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Error(`Tool "${name}" has an invalid definition: ${(error as Error).message}`);
  }
}

function checkName(name: string): void {
  if (!/^[\w.-]{1,128}$/.test(name ?? "")) {
    throw new Error("Its name, and each alias, must be 1 to 128 letters, digits, _, - or dots.");
  }
  if (name in {})
    throw new Error("Its name is reserved, because it is a property of Object.prototype.");
}

function checkOptions(scopes: string[], toolset: string | undefined, timeoutMs = 1): void {
  if (toolset !== undefined && !/^[a-z\d][a-z\d_-]*$/.test(toolset)) {
    throw new Error("Its toolset must be lower-case letters, digits, _ and -.");
  }
  if (!scopes.every(isScope)) {
    throw new Error("Each scope must be one word of ASCII, with no quotes.");
  }
  if (!(timeoutMs > 0 && timeoutMs < 2 ** 31)) {
    throw new Error("timeoutMs must be above 0 and under 2^31.");
  }
}

function warnIfLarge(tool: string, result: CallToolResult, { requestId }: Context): void {
  // Structured data is also in `content` as text, so measuring it needs no serialization.
  const texts = (result.content ?? []).flatMap((part) =>
    Object.values(part.type === "resource" ? part.resource : part),
  );
  const bytes = Buffer.byteLength(texts.filter((text) => typeof text === "string").join(""));
  const message = "This result is over 100 kB, and clients cut such results short. Return less.";
  if (bytes > 100_000) log("warn", { requestId, tool, bytes, message });
}
