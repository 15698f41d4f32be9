// What tools, resources and prompts import. Routes and guards have ./http, and views ./view.
// An app has no copy of zod or of the SDK that is sure to be ours, so it takes them from here.
export { acceptedContent, inputRequired, type McpServer } from "@modelcontextprotocol/server";
export { z } from "zod/v4";
export { accessTo } from "./call/access";
export { callTool } from "./call/call-tool";
export { Failure, ToolError } from "./call/errors";
export { asTask } from "./call/result";
export { secret } from "./call/secret";
export { definePrompt } from "./define/prompt";
export { defineResource } from "./define/resource";
export { defineServer } from "./define/server";
export { defineTool } from "./define/tool";
export { env } from "./env";
export { JOB_TOOL_KEY, STORE_UNAVAILABLE } from "./follow-job";
export { log } from "./log";
export { publish as portableSchema } from "./schema/publish";
export { clip, quote } from "./text";
export type { AroundCall, Caller, Context, Tool, Work } from "./types";
export { within as withTimeout } from "./within";
