import {
  type InputRequiredResult,
  type ReadResourceResult,
  type Resource as ResourceListing,
  UriTemplate,
} from "@modelcontextprotocol/server";
import { Failure } from "../call/errors";
import { run } from "../call/run";
import { sendable } from "../json";
import type { Awaitable, Completers, Context, Resource, Restricted } from "../types";
import { LenientTemplate, type Variables } from "./uri-template";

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
      const name = template.wayOut(variables);
      if (name) {
        throw new Failure("invalid_arguments", `${name} may not hold ".." or be an absolute path.`);
      }
      const result = sendable(await handler(variables, context));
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
