import { defineServer } from "@next-mcp-starter/core";
import { jobsExtension } from "@next-mcp-starter/core/jobs";
import { skills } from "@/server/skills";
import { contentPrompts, contentTools, description, resources } from "./content";
import { inputPrompt, inputTools, stateCodec } from "./input";
import { taskTools } from "./tasks";

/** What the official suite's scenarios ask for by name. It is never part of your server. */
export const server = defineServer({
  name: "conformance",
  version: "1.0.0",
  description,
  tools: [...contentTools, ...inputTools, ...taskTools],
  extensions: [jobsExtension, skills],
  resources,
  prompts: [...contentPrompts, inputPrompt],
  requestState: { verify: stateCodec.verify },
});
