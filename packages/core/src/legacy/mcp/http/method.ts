export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  checkMethod,
} from "../../../http/method.ts";
