// The entry point for tools, resources and prompts. Routes and guards use ./http, and views use
// ./view. zod and the SDK helpers are re-exported because an app's own copies may be other
// versions.
export { acceptedContent, inputRequired, type McpServer } from "@modelcontextprotocol/server";
export { z } from "zod/v4";
export { accessTo } from "./call/access.ts";
export { callTool } from "./call/call-tool.ts";
export { Failure, type FailureCode, ToolError, type ToolErrorOptions } from "./call/errors.ts";
export { asTask } from "./call/result.ts";
export { secret } from "./call/secret.ts";
export { definePrompt } from "./define/prompt.ts";
export { defineResource } from "./define/resource.ts";
export { defineServer } from "./define/server.ts";
export { defineTool } from "./define/tool.ts";
export { env } from "./env/index.ts";
export { JOB_TOOL_KEY } from "./jobs/follow.ts";
export { log } from "./log.ts";
export { toPortableSchema as portableSchema } from "./schema/portable.ts";
export { clip, quote } from "./text.ts";
export type {
  AroundCall,
  Caller,
  Context,
  Prompt,
  RequestContext,
  Resource,
  Server,
  ServerDefinition,
  Tool,
  ToolResult,
  Work,
} from "./types.ts";
