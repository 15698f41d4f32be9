export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  limitBatch,
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  limitRate,
} from "../../../http/rate-limit.ts";
