import {
  McpServer,
  ResourceTemplate,
  type ServerContext,
  type StandardSchemaWithJSON,
} from "@modelcontextprotocol/server";
import { filterAllowed } from "../call/allow.ts";
import { callServerTool } from "../call/around-call.ts";
import { requestContexts } from "../call/context.ts";
import { failureAsResult } from "../call/errors.ts";
import { findTool } from "../call/find.ts";
import { assertNoZod3 } from "../schema/zod-3.ts";
import type { Prompt, RequestContext, Resource, Tool } from "../types.ts";
import type { Message } from "./messages.ts";
import { addMiddleware, withSdk } from "./middleware.ts";
import { LISTS, serverOptions } from "./options.ts";
import { type Catalog, requestLists } from "./request-lists.ts";

type ContextOf = (sdk: ServerContext) => RequestContext;

const EVERYTHING: Message[] = [
  ...LISTS,
  "tools/call",
  "resources/read",
  "prompts/get",
  "completion/complete",
].map((method) => ({ method }));

/**
 * Registers what this caller may use on an SDK server, then runs the user's `setup`. Over HTTP this
 * runs for every request, so it registers only what the messages need: one tool for one call.
 */
export async function register(
  mcp: McpServer,
  getContext: () => RequestContext,
  messages = EVERYTHING,
): Promise<void> {
  const context = getContext();
  requestContexts.set(mcp, getContext);
  const { tools, aliases, resources, prompts, setup, toolList } = context.server;
  const contextOf: ContextOf = (sdk) => withSdk(getContext(), sdk);
  const hasMethod = (start: string): boolean =>
    messages.some(({ method }) => method?.startsWith(start));

  const needsAll = messages === EVERYTHING || (hasMethod("tools/list") && !toolList);
  const called =
    messages === EVERYTHING ? aliases.keys() : messages.flatMap(({ tool }) => tool ?? []);
  for (const name of new Set([...(needsAll ? tools.keys() : []), ...called])) {
    const [tool] = await filterAllowed([findTool(context.server, name)], context);
    if (tool) addTool(mcp, name, tool, contextOf);
  }
  if (hasMethod("resources/")) {
    const listed = [...resources.values()].filter((item) => !item.isUnlisted);
    for (const item of await filterAllowed(listed, context)) addResource(mcp, item, contextOf);
  }
  if (hasMethod("prompts/")) {
    for (const item of await filterAllowed(prompts.values(), context))
      addPrompt(mcp, item, contextOf);
  }
  addMiddleware(
    mcp,
    messages,
    getContext,
    async () => (await listsFor(getContext(), ["tools/list"])).tools,
  );
  if (setup && process.env.NODE_ENV !== "production") checkSchemasOnRegister(mcp);
  if (setup) await setup(mcp, { caller: context.caller, headers: context.headers });
}

/**
 * Returns the results of these list methods for this caller. It asks an SDK server, because only
 * the SDK knows what `setup` registers.
 */
export async function listsFor(context: RequestContext, methods: string[]): Promise<Catalog> {
  const { serverInfo, ...options } = serverOptions(context.server);
  const mcp = new McpServer(serverInfo, options);
  await register(
    mcp,
    () => context,
    methods.map((method) => ({ method })),
  );
  return requestLists(mcp, methods);
}

/** Wraps a JSON Schema so that the SDK lists it but skips validation, which the definition does. */
function unchecked(json: Record<string, unknown>): StandardSchemaWithJSON {
  const jsonSchema = { input: () => json, output: () => json };
  return {
    "~standard": { version: 1, vendor: "mcp", validate: (value) => ({ value }), jsonSchema },
  };
}

function addTool(mcp: McpServer, name: string, tool: Tool, contextOf: ContextOf): void {
  const { listing } = tool;
  const inputSchema = unchecked(listing.inputSchema);
  const outputSchema = listing.outputSchema && unchecked(listing.outputSchema);
  mcp.registerTool(name, { ...listing, inputSchema, outputSchema }, (args, sdk) =>
    callServerTool(tool, args, contextOf(sdk)).catch(failureAsResult),
  );
}

function addResource(mcp: McpServer, resource: Resource, contextOf: ContextOf): void {
  const { uri, ...metadata } = resource.listing;
  if (!resource.isTemplate) {
    mcp.registerResource(metadata.name, uri, metadata, (_url, sdk) =>
      resource.read(uri, contextOf(sdk)),
    );
    return;
  }
  // The SDK keys templates by the first argument. Pass the URI, because names need not be unique.
  const template = new ResourceTemplate(resource.template, { list: undefined });
  mcp.registerResource(uri, template, metadata, (url, _variables, sdk) =>
    resource.read(url.href, contextOf(sdk)),
  );
}

function addPrompt(
  mcp: McpServer,
  { listing, argsSchema, get }: Prompt,
  contextOf: ContextOf,
): void {
  const config = { ...listing, argsSchema: unchecked(argsSchema) };
  mcp.registerPrompt(listing.name, config, (args, sdk) => get(args, contextOf(sdk)));
}

/** The SDK's own error for a zod 3 schema names neither the tool nor the field. */
function checkSchemasOnRegister(mcp: McpServer): void {
  mcp.registerTool = new Proxy(mcp.registerTool, {
    apply(registerTool, self, args) {
      const [name, config] = args;
      try {
        for (const schema of [config?.inputSchema, config?.outputSchema]) assertNoZod3(schema);
      } catch (cause) {
        throw new Error(`Tool "${name}" cannot be registered: ${(cause as Error).message}`);
      }
      return Reflect.apply(registerTool, self, args);
    },
  });
}
