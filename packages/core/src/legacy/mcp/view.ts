/** @deprecated Import from `@next-mcp-starter/core/view`. */
export * from "../../view/index.ts";
