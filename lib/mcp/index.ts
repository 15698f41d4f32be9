export { ToolError } from "./errors";
export { definePrompt } from "./prompt";
export { defineResource } from "./resource";
export { defineServer } from "./server";
export { defineTool } from "./tool";
