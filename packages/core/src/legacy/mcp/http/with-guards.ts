export {
  /** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
  anonymousCaller as stranger,
  /** @deprecated Import it from `@next-mcp-starter/core/http`. */
  withGuards,
} from "../../../http/with-guards.ts";
