import { defineServer, defineTool } from "@next-mcp-starter/core";
import { benchTools } from "./tools";

export const server = defineServer({
  name: "bench",
  version: "1.0.0",
  description: "The benchmark's tools.",
  tools: benchTools(Number(process.env.BENCH_TOOLS ?? 20)).map(({ run, ...tool }) =>
    defineTool({ ...tool, handler: run }),
  ),
});
