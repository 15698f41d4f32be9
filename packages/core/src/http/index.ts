// What routes and guards import.
export { createMcpHandler } from "mcp-handler";
export { challenge } from "../auth/challenge";
export { type Guard, refuse } from "./context";
export { builtInGuards } from "./guards";
export { mcpEndpoint } from "./mcp-endpoint";
export { notFound, resourceMetadata } from "./well-known";
export { withGuards } from "./with-guards";
