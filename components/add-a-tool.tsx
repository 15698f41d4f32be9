import { Code, Section } from "@next-mcp-starter/core/ui";
import type { ReactNode } from "react";

const SAMPLE = `import { defineTool, z } from "@next-mcp-starter/core";

export const greet = defineTool({
  name: "greet",
  description: "Greet someone by name.",
  inputSchema: z.object({ name: z.string().describe("Who to greet.") }),
  annotations: { readOnlyHint: true, openWorldHint: false },
  examples: [{ name: "world" }],
  handler: ({ name }) => \`Hello, \${name}!\`,
});`;

export function AddATool(): ReactNode {
  return (
    <Section
      id="add-a-tool"
      title="Add your own tool"
      lead="Write one file, and add it to the list in server/index.ts. It is then on the endpoint, on this page and in the tests."
    >
      <Code title="server/tools/greet.ts" text={SAMPLE} />
    </Section>
  );
}
