import type { ServerOptions } from "@modelcontextprotocol/server";
import type { Prompt } from "./prompt";
import type { Resource } from "./resource";
import type { Tool } from "./tool";

interface ServerDefinition extends Pick<ServerOptions, "instructions" | "requestState"> {
  name: string;
  version: string;
  description: string;
  tools: Tool[];
  resources?: Resource[];
  prompts?: Prompt[];
}

/** What the four list methods answer. It is built once. */
export interface Catalogue {
  tools: Tool["listing"][];
  resources: Resource["listing"][];
  resourceTemplates: (Pick<Resource["listing"], "name" | "title" | "description"> & {
    uriTemplate: string;
  })[];
  prompts: Prompt["listing"][];
}

export interface Server extends Omit<ServerDefinition, "tools" | "resources" | "prompts"> {
  tools: Map<string, Tool>;
  /** By URI, with the fixed ones before the templates that might also match them. */
  resources: Map<string, Resource>;
  prompts: Map<string, Prompt>;
  catalogue: Catalogue;
}

export function defineServer(definition: ServerDefinition): Server {
  const { tools, resources = [], prompts = [] } = definition;
  if (!/^[a-z0-9][a-z0-9-]*$/.test(definition.name)) {
    throw new Error(
      `Server "${definition.name}" needs a name of lower-case letters, digits and -.`,
    );
  }
  const fixed = resources.filter((resource) => !resource.isTemplate);
  const templates = resources.filter((resource) => resource.isTemplate);
  return {
    ...definition,
    tools: index("Tool", tools, (tool) => tool.listing.name),
    resources: index("Resource", [...fixed, ...templates], (resource) => resource.listing.uri),
    prompts: index("Prompt", prompts, (prompt) => prompt.listing.name),
    catalogue: {
      tools: tools.map((tool) => tool.listing),
      resources: fixed.map((resource) => resource.listing),
      resourceTemplates: templates.map(({ listing: { uri, ...rest } }) => ({
        ...rest,
        uriTemplate: uri,
      })),
      prompts: prompts.map((prompt) => prompt.listing),
    },
  };
}

function index<T>(kind: string, items: T[], keyOf: (item: T) => string): Map<string, T> {
  const map = new Map<string, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (map.has(key)) throw new Error(`${kind} "${key}" is listed twice.`);
    map.set(key, item);
  }
  return map;
}
