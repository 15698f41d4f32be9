export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  type Catalog as Catalogue,
  /** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
  getCatalog as catalogueFor,
} from "../../protocol/catalog.ts";
