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

/** `uri` is a fixed URI, or a template such as `users://{id}`. `{+path}` also takes slashes. */
interface ResourceDefinition extends ResourceListing, Restricted {
  complete?: Completers;
  handler(variables: Variables, context: Context): Awaitable<string | ResourceResult>;
}

export function defineResource(definition: ResourceDefinition): Resource {
  const { complete = {}, allow, handler, ...rest } = definition;
  const listing = { mimeType: "text/plain", ...rest };
  const template = new LenientTemplate(listing.uri);
  const read: Resource["read"] = (uri, request) =>
    run(request, async (context) => {
      const variables = template.match(uri) ?? {};
      const name = template.findPathTraversal(variables);
      if (name) {
        throw new Failure("invalid_arguments", `${name} may not hold ".." or be an absolute path.`);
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
