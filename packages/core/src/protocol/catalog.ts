import type { RequestContext } from "../types";
import type { Catalogue } from "./ask-lists";
import { LISTS } from "./options";
import { listsFor } from "./register";

export type { Catalogue };

/** All that this caller would be listed. */
export function catalogueFor(context: RequestContext): Promise<Catalogue> {
  return listsFor(context, LISTS);
}
