import type { Tool } from "@modelcontextprotocol/server";
import type { Catalog } from "../../protocol/catalog.ts";
import type { JsonSchema } from "../../schema/json-schema.ts";

type Args = Record<string, unknown>;

/** Describes the form for a tool, a resource or a prompt. */
export interface Entry {
  id: string;
  name: string;
  description?: string;
  schema: JsonSchema;
  example?: Args;
  request(args: Args): [method: string, params: object];
  tool?: Tool;
  /** The URI of the tool's view. */
  view?: string;
}

export function entriesOf(catalog: Catalog): Record<string, Entry[]> {
  const templates = catalog.resourceTemplates.map((one) => ({ ...one, uri: one.uriTemplate }));
  return {
    Tools: catalog.tools.map((tool) => ({
      ...tool,
      tool,
      id: `tool-${tool.name}`,
      schema: tool.inputSchema as JsonSchema,
      example: (tool._meta?.examples as Args[] | undefined)?.[0],
      view: (tool._meta?.ui as { resourceUri?: string } | undefined)?.resourceUri,
      request: (args) => [
        "tools/call",
        { name: tool.name, arguments: args, _meta: { progressToken: 1 } },
      ],
    })),
    // A view is shown with its tool.
    Resources: [...catalog.resources, ...templates]
      .filter(({ mimeType }) => !mimeType?.includes("mcp-app"))
      .map(({ uri, description }) => ({
        id: `resource-${uri.replace(/[^\w.-]+/g, "-")}`,
        name: uri,
        description,
        schema: textFields(
          [...uri.matchAll(EXPRESSION)].flatMap(([, operator = "", names = ""]) =>
            names.split(",").map((name) => ({ name, required: /^\+?$/.test(operator) })),
          ),
        ),
        request: (args) => ["resources/read", { uri: expand(uri, args) }],
      })),
    Prompts: catalog.prompts.map(({ name, description, arguments: fields = [] }) => ({
      id: `prompt-${name.replace(/[^\w.-]+/g, "-")}`,
      name,
      description,
      schema: textFields(fields),
      request: (args) => ["prompts/get", { name, arguments: args }],
    })),
  };
}

function textFields(
  fields: { name: string; description?: string; required?: boolean }[],
): JsonSchema {
  const entries = fields.map(({ name, description }) => [name, { type: "string", description }]);
  const required = fields.flatMap((field) => (field.required ? field.name : []));
  return { properties: Object.fromEntries(entries), required };
}

const EXPRESSION = /\{([+#./;?&]?)([^}*]+)\*?\}/g;

/** Expands an RFC 6570 template with strings. The SDK's version would bundle the whole SDK. */
function expand(template: string, args: Args): string {
  return template.replace(EXPRESSION, (_all, operator: string, names: string) => {
    const isNamed = /[;?&]/.test(operator);
    const encode = /[+#]/.test(operator) ? encodeURI : encodeURIComponent;
    const given = names.split(",").filter((name) => args[name]);
    const values = given.map((name) => (isNamed ? `${name}=` : "") + encode(String(args[name])));
    const between = operator.replace("?", "&").replace(/^[+#]?$/, ",");
    return values.length > 0 ? operator.replace("+", "") + values.join(between) : "";
  });
}
