import type { RequestContext, Restricted } from "../types.ts";
import { reportError } from "./errors.ts";

/** Those of the tools, resources or prompts that exist for this caller. */
export async function allowed<T extends Restricted>(
  items: Iterable<T | undefined>,
  context: RequestContext,
): Promise<T[]> {
  const kept: T[] = [];
  for (const item of items) {
    try {
      if (item && (!item.allow || (await item.allow(context.caller)))) kept.push(item);
    } catch (error) {
      await reportError(error, context);
    }
  }
  return kept;
}
