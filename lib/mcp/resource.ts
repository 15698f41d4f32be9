import {
  type InputRequiredResult,
  type ReadResourceResult,
  type Resource as ResourceListing,
  UriTemplate,
} from "@modelcontextprotocol/server";
import type { Awaitable, Call, Completers, Context } from "./context";
import { run, sendable } from "./run";

type ResourceResult = ReadResourceResult | InputRequiredResult;
type Variables = Record<string, string>;

/** `uri` is a fixed URI, or a template such as `users://{id}`. `{+path}` also takes slashes. */
interface ResourceDefinition extends ResourceListing {
  description: string;
  complete?: Completers;
  handler(variables: Variables, context: Context): Awaitable<string | ResourceResult>;
}

export interface Resource {
  listing: ResourceListing;
  isTemplate: boolean;
  complete: Completers;
  /** Undefined when the URI is not this resource's. */
  read(uri: string, call: Call): Promise<ResourceResult> | undefined;
}

export function defineResource(definition: ResourceDefinition): Resource {
  const { complete = {}, handler, ...rest } = definition;
  const listing = { mimeType: "text/plain", ...rest };
  const template = new UriTemplate(listing.uri);
  return {
    listing,
    isTemplate: UriTemplate.isTemplate(listing.uri),
    complete,
    read(uri, call) {
      const match = uri.length <= 8192 && template.match(uri);
      if (!match) return undefined;
      const entries = Object.entries(match).map(([name, value]) => [name, decode(String(value))]);
      return run(call, async (context) => {
        const result = await handler(Object.fromEntries(entries), context);
        if (typeof result !== "string") return sendable(result);
        return { contents: [{ uri, mimeType: listing.mimeType, text: result }] };
      });
    },
  };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
