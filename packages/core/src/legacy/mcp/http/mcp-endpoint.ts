export {
  /** @deprecated Import it from `@next-mcp-starter/core/http`. */
  mcpEndpoint,
} from "../../../http/mcp-endpoint.ts";
