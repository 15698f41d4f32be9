export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  describeError,
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  log,
  /** @deprecated Kept for code from releases before 1.3.0. */
  warnOnce,
} from "../../log.ts";
