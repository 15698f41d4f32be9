export {
  /** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
  createLocalContext as localContext,
} from "../../call/context.ts";
export type {
  /** @deprecated Kept for code from releases before 1.3.0. */
  RequestContext,
} from "../../types.ts";
