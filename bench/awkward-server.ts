import { defineResource, defineServer, defineTool } from "@next-mcp-starter/core";
import { z } from "zod";
import { echo } from "./tools/echo";

const option = (op) =>
  z.object({
    op: z.literal(op),
    get args() {
      return z.array(node);
    },
  });
const node = z.union([option("and"), option("or")]);
const wide = (name) =>
  z.object(Object.fromEntries(Array.from({ length: 10 }, (_, n) => [name + n, z.string()])));

export const server = defineServer({
  name: "bench",
  version: "1.0.0",
  description: "Schemas and a template that a careless reader would spend seconds on.",
  tools: [
    echo,
    defineTool({
      name: "take",
      inputSchema: {
        filter: node.optional(),
        few: z.array(z.string()).max(100).optional(),
        codes: z.array(z.string().regex(/^\w+$/)).optional(),
        refined: z.array(z.int().refine((value) => value > 0)).optional(),
        thrice: z
          .array(
            z
              .int()
              .min(1)
              .multipleOf(2)
              .refine(() => false),
          )
          .optional(),
        links: z.array(z.url()).optional(),
        shapes: z.array(z.union([wide("a"), wide("b"), wide("c")])).optional(),
        numbers: z.array(z.int()).optional(),
        rows: z.array(z.object({ id: z.int().optional() })).optional(),
      },
      handler: () => "Taken",
    }),
  ],
  resources: [defineResource({ uri: "a://{x}-{y}-{z}.txt", name: "a", handler: () => "" })],
});
