import { defineTool, z } from "@next-mcp-starter/core";

export const echo = defineTool({
  name: "echo",
  title: "Echo",
  description: "Echo a message back, to check the connection.",
  inputSchema: z.object({ message: z.string().describe("The text to send back.") }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ message: "hello" }],
  handler: ({ message }) => `Tool echo: ${message}`,
});
