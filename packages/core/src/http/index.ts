// The entry point for routes and guards.
export { createMcpHandler } from "mcp-handler";
export { challenge } from "../auth/challenge.ts";
export { type Endpoint, type Guard, type HttpContext, type Refusal, refuse } from "./context.ts";
export { builtInGuards } from "./guards.ts";
export { health } from "./health.ts";
export { mcpEndpoint } from "./mcp-endpoint.ts";
export { viewFrame } from "./view-frame.ts";
export { notFound, resourceMetadata } from "./well-known.ts";
export { withGuards } from "./with-guards.ts";
