export {
  /** @deprecated Use `builtInGuards` from `@next-mcp-starter/core/http`. */
  checkScopes,
} from "../../../http/scopes.ts";
