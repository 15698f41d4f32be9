export const dynamic = "force-static";

// The sandboxed frame in which the playground shows a tool's view.
export { viewFrame as GET } from "@next-mcp-starter/core/http";
