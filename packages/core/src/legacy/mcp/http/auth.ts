export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  authenticate,
} from "../../../http/auth.ts";
