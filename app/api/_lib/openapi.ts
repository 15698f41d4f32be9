import { authMode } from "@/lib/env";
import type { Server } from "@/lib/mcp/server";
import type { Tool } from "@/lib/mcp/tool";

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
const CONTENT = {
  type: "object",
  properties: { content: { type: "array", items: { type: "object" } } },
};
const FAILURES = {
  400: "The body or the arguments are not valid.",
  422: "The tool reported an error.",
  429: "The caller is over the rate limit.",
  504: "The tool timed out.",
  default: "A guard refused the request, or the tool failed unexpectedly.",
};

export function openApiDocument(server: Server, origin: string): object {
  const { name: title, version, description, tools } = server;
  const mode = authMode();
  const securitySchemes = {
    ...(mode !== "open" && { bearer: { type: "http", scheme: "bearer" } }),
    ...(mode.includes("key") && { apiKey: { type: "apiKey", in: "header", name: "X-API-Key" } }),
  };
  const paths = [...tools].map(([name, tool]) => [`/api/tools/${name}`, { post: operation(tool) }]);
  return {
    openapi: "3.1.0",
    info: { title, version, description },
    servers: [{ url: origin }],
    security: Object.keys(securitySchemes).map((scheme) => ({ [scheme]: [] })),
    paths: Object.fromEntries(paths),
    components: { schemas: { Error: ERROR }, securitySchemes },
  };
}

function operation({ listing, scopes }: Tool): object {
  const json = (schema: object, examples?: object): object => ({
    "application/json": { schema, examples },
  });
  const inputs = (listing._meta?.examples ?? []) as unknown[];
  const examples = Object.fromEntries(inputs.map((value, i) => [`example${i + 1}`, { value }]));
  const failures = Object.entries(FAILURES).map(([status, description]) => [
    status,
    { description, content: json({ $ref: "#/components/schemas/Error" }) },
  ]);
  const needs =
    scopes.length > 0 ? `\n\nAn OAuth token needs the scopes: ${scopes.join(", ")}.` : "";
  return {
    operationId: listing.name,
    summary: listing.title,
    description: listing.description + needs,
    requestBody: {
      required: Boolean(listing.inputSchema.required?.length),
      content: json(listing.inputSchema, examples),
    },
    responses: {
      200: { description: "The tool's result.", content: json(listing.outputSchema ?? CONTENT) },
      ...Object.fromEntries(failures),
    },
  };
}
