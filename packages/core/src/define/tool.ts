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
/** Takes interfaces and arrays, which an index signature would not, but no promise. */
type AnyObject = (object & { then?: never }) | { [key: string]: unknown; then?: never };
/** Nothing fits this. It makes TypeScript keep `"text"` or `true` in a result as literals. */
type Literals = { [key: string]: "" | 0 | true | Literals | Literals[] } & { "~": never };

interface ToolDefinition<I, O, N>
  extends Pick<ToolListing, "title" | "annotations" | "icons" | "_meta">,
    Restricted {
  name: N;
  /** Says what the tool does and when to use it. A model chooses by this text. */
  description?: string;
  inputSchema?: I;
  /** With this, the handler returns a value of this shape. Without it, text or any JSON. */
  outputSchema?: O;
  /** Inputs that succeed. They fill the playground, and the tests check them. */
  examples?: InputOf<NoInfer<I>>[];
  /** A token needs all of these to call the tool. */
  scopes?: string[];
  /** A caller may ask for only some sets of tools. Without this, the tool is in every set. */
  toolset?: string;
  /** Names that it once had, and still answers to. They are in no list. */
  aliases?: string[];
  timeoutMs?: number;
  /** Shows the result in the chat: `"orders"` is orders.view.tsx, anywhere under server/. */
  view?: View;
  handler(args: OutputOf<I>, context: Context): Awaitable<Returned<NoInfer<O>> | Literals>;
}

export function defineTool<
  I extends SchemaSource = Record<never, never>,
  O extends SchemaSource | undefined = undefined,
  N extends string = string,
>(
  definition: ToolDefinition<I, O, N>,
): Tool<N, InputOf<I>, O extends SchemaSource ? OutputOf<O> : unknown> {
  const { name, scopes = [], toolset, aliases = [], timeoutMs, allow, view, handler } = definition;
  let ready: Prepared | undefined;
  const prepared = (): Prepared =>
    (ready ??= withToolName(name, () => prepare(definition, resources[0])));
  const resources = withToolName(name, () => {
    for (const one of [name, ...aliases]) checkName(one);
    check(scopes, toolset, timeoutMs);
    return view ? viewResources(definition, view) : [];
  });
  // The build has checked it, so a cold start reads only the schemas of the tool that is called.
  if (!isProductionServer()) prepared();

  const read = (args: unknown, batchSize?: number): Promise<OutputOf<I>> =>
    readArguments(args, prepared().input, batchSize);
  function runHandler(
    request: RequestContext,
    getArgs: () => Awaitable<OutputOf<I>>,
  ): Promise<ToolResult> {
    let hasReturned = false;
    async function answer(context: Context): Promise<ToolResult> {
      const returned = await handler(await getArgs(), context);
      hasReturned = true;
      const result = await toResult(returned, prepared().output);
      warnIfLarge(name, result as CallToolResult, context);
      return result;
    }
    return run(request, answer, timeoutMs).catch((error) => {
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
        return defer((later) => runHandler(later, () => args));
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
  if (view && output && output.published.type !== "object") {
    throw new Error("A view needs an outputSchema that is an object, or none.");
  }
  const resourceUri = view?.listing.uri;
  const ui = { ...(definition._meta?.ui as object), resourceUri };
  // Older hosts read the flat key.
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
    inputSchema: input.published,
    outputSchema: output?.published,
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
    throw new Error(`Tool "${name}" cannot be published: ${(error as Error).message}`);
  }
}

function checkName(name: string): void {
  if (!/^[\w.-]{1,128}$/.test(name ?? "")) {
    throw new Error("Its name, and each alias, must be 1 to 128 letters, digits, _, - or dots.");
  }
  if (name in {}) throw new Error("Its name is one that JavaScript gives to every object.");
}

function check(scopes: string[], toolset: string | undefined, timeoutMs = 1): void {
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
  // Data is in `content` as text too, so nothing has to be serialised to be measured.
  const texts = (result.content ?? []).flatMap((part) =>
    Object.values(part.type === "resource" ? part.resource : part),
  );
  const bytes = Buffer.byteLength(texts.filter((text) => typeof text === "string").join(""));
  const message = "This result is over 100 kB, and clients cut such results short. Return less.";
  if (bytes > 100_000) log("warn", { requestId, tool, bytes, message });
}
