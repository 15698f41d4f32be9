export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  authMode,
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  env,
  /** @deprecated Kept for code from releases before 1.3.0. */
  getDisabledReason as whyShut,
} from "../../env/index.ts";
