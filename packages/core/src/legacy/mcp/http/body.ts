export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  readBody,
} from "../../../http/body.ts";
