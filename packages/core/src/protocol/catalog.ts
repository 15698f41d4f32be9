import type { RequestContext } from "../types.ts";
import { LISTS } from "./options.ts";
import { listsFor } from "./register.ts";
import type { Catalog } from "./request-lists.ts";

export type { Catalog };

/** Returns all the tools, resources and prompts that are listed for this caller. */
export function getCatalog(context: RequestContext): Promise<Catalog> {
  return listsFor(context, LISTS);
}
