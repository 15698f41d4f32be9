import { defineServer } from "@/lib/mcp";
import { contentPrompts, contentTools, description, resources } from "./content";
import { inputPrompt, inputTools, stateCodec } from "./input";

/** What the official suite's scenarios ask for by name. It is never part of your server. */
export const server = defineServer({
  name: "conformance",
  version: "1.0.0",
  description,
  tools: [...contentTools, ...inputTools],
  resources,
  prompts: [...contentPrompts, inputPrompt],
  requestState: { verify: stateCodec.verify },
});
