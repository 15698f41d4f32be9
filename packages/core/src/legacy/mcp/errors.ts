export {
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  Failure,
  /** @deprecated Kept for code from releases before 1.3.0. */
  type FailureCode,
  /** @deprecated Kept for code from releases before 1.3.0. */
  reportError as unexpected,
} from "../../call/errors.ts";
