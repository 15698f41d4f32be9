import {
  type InputRequiredResult,
  type ReadResourceResult,
  type Resource as ResourceListing,
  UriTemplate,
} from "@modelcontextprotocol/server";
import { Failure } from "../call/errors.ts";
import { run } from "../call/run.ts";
import { toJsonValue } from "../json.ts";
import type { Awaitable, Completers, Context, Resource, Restricted } from "../types.ts";
import { LenientTemplate, type Variables } from "./uri-template.ts";

type ResourceResult = ReadResourceResult | InputRequiredResult;

/**
 * The options of `defineResource`. It also accepts MCP's resource fields, such as `name` and
 * `mimeType`. `uri` is a fixed URI or a template such as `users://{id}`. A variable written as
 * `{+path}` also matches slashes.
 */
interface ResourceDefinition extends ResourceListing, Restricted {
  /** Functions that suggest values for the URI's variables, keyed by variable name. */
  complete?: Completers;
  /** Reads the resource. A returned string is sent as text, with the resource's `mimeType`. */
  handler(variables: Variables, context: Context): Awaitable<string | ResourceResult>;
}

/**
 * Defines a resource or a resource template. Add the result to `resources` in `defineServer`.
 *
 * @example
 * ```ts
 * import { defineResource } from "@next-mcp-starter/core";
 *
 * export const userProfile = defineResource({
 *   uri: "users://{id}",
 *   name: "user_profile",
 *   mimeType: "application/json",
 *   handler: ({ id }) => JSON.stringify({ id, plan: "free" }),
 * });
 * ```
 */
export function defineResource(definition: ResourceDefinition): Resource {
  const { complete = {}, allow, handler, ...rest } = definition;
  const listing = { mimeType: "text/plain", ...rest };
  const template = new LenientTemplate(listing.uri);
  const read: Resource["read"] = (uri, request) =>
    run(request, async (context) => {
      const variables = template.match(uri) ?? {};
      const name = template.findPathTraversal(variables);
      if (name) {
        throw new Failure(
          "invalid_arguments",
          `${name} may not contain ".." or be an absolute path.`,
        );
      }
      const result = toJsonValue(await handler(variables, context));
      if (typeof result !== "string") return result;
      return { contents: [{ uri, mimeType: listing.mimeType, text: result }] };
    });
  return {
    listing,
    isTemplate: UriTemplate.isTemplate(listing.uri),
    template,
    complete,
    allow,
    read,
  };
}
