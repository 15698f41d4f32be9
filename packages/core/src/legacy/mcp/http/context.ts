export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  type Endpoint,
  /** @deprecated Import it from `@next-mcp-starter/core/http`. */
  type Guard,
  /** @deprecated Kept for code from releases before 1.3.0. */
  type HttpContext,
  /** @deprecated Import it from `@next-mcp-starter/core/http`. */
  refuse,
} from "../../../http/context.ts";
