export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  checkOrigin,
} from "../../../http/origin.ts";
