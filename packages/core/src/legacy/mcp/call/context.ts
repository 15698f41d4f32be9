export {
  /** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
  createLocalContext as localContext,
} from "../../../call/context.ts";
