/** @deprecated Import from `@next-mcp-starter/core`. */
export * from "../index.ts";
