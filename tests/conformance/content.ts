import { setTimeout as sleep } from "node:timers/promises";
import type {
  CallToolResult,
  ContentBlock,
  InputRequiredResult,
} from "@modelcontextprotocol/server";
import {
  type Context,
  definePrompt,
  defineResource,
  defineTool,
  ToolError,
} from "@next-mcp-starter/core";
import { z } from "zod";
import { PIXEL } from "../fixtures/server";

type Answer = string | CallToolResult | InputRequiredResult;

export const description = "A conformance fixture.";
export const tool = (
  name: string,
  handler: (args: object, context: Context) => Answer | Promise<Answer>,
) => defineTool({ name: `test_${name}`, description, handler });

const SILENCE = "UklGRiYAAABXQVZFZm10IBAAAAABAAEAQB8AAIA+AAACABAAZGF0YQIAAAAAAA==";
const text = (words: string) => ({ type: "text" as const, text: words });
const image = { type: "image" as const, data: PIXEL, mimeType: "image/png" };
const embedded = (uri: string, words: string, mimeType = "text/plain") => ({
  type: "resource" as const,
  resource: { uri, mimeType, text: words },
});
const fromUser = (...parts: ContentBlock[]) => ({
  messages: parts.map((content) => ({ role: "user" as const, content })),
});

export const contentTools = [
  tool("simple_text", () => "This is a simple text response for testing."),
  tool("image_content", () => ({ content: [image] })),
  tool("audio_content", () => ({
    content: [{ type: "audio", data: SILENCE, mimeType: "audio/wav" }],
  })),
  tool("embedded_resource", () => ({
    content: [embedded("test://embedded-resource", "This is an embedded resource content.")],
  })),
  tool("multiple_content_types", () => ({
    content: [
      text("Multiple content types test:"),
      image,
      embedded("test://mixed-content-resource", '{"test":"data","value":123}', "application/json"),
    ],
  })),
  tool("error_handling", () => {
    throw new ToolError("This tool intentionally returns an error for testing");
  }),
  tool("tool_with_progress", async (_args, { progress }) => {
    for (const done of [0, 50, 100]) await Promise.all([progress(done, 100), sleep(50)]);
    return "Done";
  }),
  ...["tool_with_logging", "logging_tool"].map((name) =>
    tool(name, async (_args, { sdk }) => {
      for (const stage of ["execution started", "processing data", "execution completed"]) {
        await Promise.all([sdk?.mcpReq.log("info", `Tool ${stage}`), sleep(50)]);
      }
      return "Done";
    }),
  ),
  defineTool({
    name: "test_custom_headers",
    description,
    inputSchema: z.object({ region: z.string().meta({ "x-mcp-header": "Region" }) }),
    handler: ({ region }) => region,
  }),
];

export const resources = [
  defineResource({
    uri: "test://static-text",
    name: "text",
    description,
    handler: () => "This is the content of the static text resource.",
  }),
  defineResource({
    uri: "test://static-binary",
    name: "binary",
    description,
    mimeType: "image/png",
    handler: () => ({
      contents: [{ uri: "test://static-binary", mimeType: "image/png", blob: PIXEL }],
    }),
  }),
  defineResource({
    uri: "test://template/{id}/data",
    name: "template",
    description,
    mimeType: "application/json",
    handler: ({ id }) => JSON.stringify({ id, templateTest: true, data: `Data for ID: ${id}` }),
  }),
];

export const contentPrompts = [
  definePrompt({
    name: "test_simple_prompt",
    description,
    handler: () => "This is a simple prompt for testing.",
  }),
  definePrompt({
    name: "test_prompt_with_arguments",
    description,
    argsSchema: z.object({ arg1: z.string(), arg2: z.string() }),
    complete: {
      arg1: (typed) => ["paris", "park", "party"].filter((word) => word.startsWith(typed)),
    },
    handler: ({ arg1, arg2 }) => `Prompt with arguments: arg1='${arg1}', arg2='${arg2}'`,
  }),
  definePrompt({
    name: "test_prompt_with_embedded_resource",
    description,
    argsSchema: z.object({ resourceUri: z.string() }),
    handler: ({ resourceUri }) =>
      fromUser(
        embedded(resourceUri, "Embedded resource content for testing."),
        text("Please process the embedded resource above."),
      ),
  }),
  definePrompt({
    name: "test_prompt_with_image",
    description,
    handler: () => fromUser(image, text("Please analyze the image above.")),
  }),
];
