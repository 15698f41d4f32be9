// What tools, resources and prompts import. Routes and guards have ./http, and views ./view.
// An app has no copy of zod or of the SDK that is sure to be ours, so it takes them from here.
export { acceptedContent, inputRequired, type McpServer } from "@modelcontextprotocol/server";
export { z } from "zod/v4";
export { accessTo } from "./call/access.ts";
export { callTool } from "./call/call-tool.ts";
export { Failure, ToolError } from "./call/errors.ts";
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
export type { AroundCall, Caller, Context, Server, Tool, Work } from "./types.ts";
