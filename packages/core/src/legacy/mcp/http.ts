/** @deprecated Import from `@next-mcp-starter/core/http`. */
export * from "../../http/index.ts";
