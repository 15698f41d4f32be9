import { toolsFor } from "../call/find.ts";
import { authMode } from "../env/index.ts";
import { publicOrigin } from "../env/public-url.ts";
import { type JsonSchema, mapChildren } from "../schema/json-schema.ts";
import type { RequestContext, Tool } from "../types.ts";

const text = { type: "string" };
const ERROR = {
  type: "object",
  required: ["error"],
  properties: {
    error: {
      type: "object",
      required: ["code", "message"],
      properties: { code: text, message: text, hint: text, path: text },
    },
  },
};
const UNDECLARED_OUTPUT = {
  description: "The JSON that the tool returned, or { content } for text and pictures.",
};
const FAILURES = {
  400: "The body or the arguments are not valid.",
  422: "The tool reported an error.",
  429: "The caller is over the rate limit.",
  504: "The tool timed out.",
  default: "A guard refused the request, or the tool failed unexpectedly.",
};

export async function openApiDocument(context: RequestContext): Promise<object> {
  const { name: title, version, description } = context.server;
  const mode = authMode(context.server);
  const securitySchemes = {
    ...(mode !== "open" && { bearer: { type: "http", scheme: "bearer" } }),
    ...(mode.includes("key") && { apiKey: { type: "apiKey", in: "header", name: "X-API-Key" } }),
  };
  const schemas: Record<string, JsonSchema> = { Error: ERROR };
  const paths = (await toolsFor(context)).map((tool) => [
    `/api/tools/${tool.name}`,
    { post: operation(tool, schemas) },
  ]);
  return {
    openapi: "3.1.0",
    info: { title, version, description },
    servers: [{ url: publicOrigin(context.headers) }],
    security: Object.keys(securitySchemes).map((scheme) => ({ [scheme]: [] })),
    paths: Object.fromEntries(paths),
    components: { schemas, securitySchemes },
  };
}

/**
 * Returns a schema that can be embedded in the OpenAPI document. There `#` refers to the whole
 * document, so a recursive schema is moved into `components` and its references are rewritten.
 */
function embedSchema(
  source: object,
  name: string,
  components: Record<string, JsonSchema>,
): JsonSchema {
  const { $defs = {}, ...schema } = source as JsonSchema;
  const componentRef = `#/components/schemas/${name}`;
  let isRecursive = false;
  function rewriteRefs(node: JsonSchema): JsonSchema {
    if (!node.$ref?.startsWith("#")) return mapChildren(node, rewriteRefs);
    isRecursive = true;
    return { ...node, $ref: node.$ref.replace(/^#\/\$defs\//, "#.").replace("#", componentRef) };
  }
  const moved = rewriteRefs(schema);
  if (!isRecursive) return moved;
  components[name] = moved;
  for (const [key, part] of Object.entries($defs as object))
    components[`${name}.${key}`] = rewriteRefs(part);
  return { $ref: componentRef };
}

function operation(
  { name, listing, scopes }: Tool,
  components: Record<string, JsonSchema>,
): object {
  const input = embedSchema(listing.inputSchema, `${name}.input`, components);
  const output = embedSchema(
    listing.outputSchema ?? UNDECLARED_OUTPUT,
    `${name}.output`,
    components,
  );
  const json = (schema: object, examples?: object): object => ({
    "application/json": { schema, examples },
  });
  const inputs = (listing._meta?.examples ?? []) as unknown[];
  const examples = Object.fromEntries(inputs.map((value, i) => [`example${i + 1}`, { value }]));
  const failures = Object.entries(FAILURES).map(([status, description]) => [
    status,
    { description, content: json({ $ref: "#/components/schemas/Error" }) },
  ]);
  const scopeNote = scopes.length > 0 ? `\n\nA token needs the scopes: ${scopes.join(", ")}.` : "";
  return {
    operationId: listing.name,
    summary: listing.title,
    description: (listing.description ?? "") + scopeNote,
    requestBody: {
      required: Boolean(listing.inputSchema.required?.length),
      content: json(input, examples),
    },
    responses: {
      200: { description: "The tool's result.", content: json(output) },
      ...Object.fromEntries(failures),
    },
  };
}
