import type { RequestContext, Restricted } from "../types.ts";
import { reportError } from "./errors.ts";

/** Returns the tools, resources or prompts that `allow` does not hide from this caller. */
export async function filterAllowed<T extends Restricted>(
  items: Iterable<T | undefined>,
  context: RequestContext,
): Promise<T[]> {
  const visible: T[] = [];
  for (const item of items) {
    try {
      if (item && (!item.allow || (await item.allow(context.caller)))) visible.push(item);
    } catch (error) {
      await reportError(error, context);
    }
  }
  return visible;
}
