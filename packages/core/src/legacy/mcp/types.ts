export type {
  /** @deprecated Kept for code from releases before 1.3.0. */
  RequestContext,
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  Server,
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  Tool,
} from "../../types.ts";
