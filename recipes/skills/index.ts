import { join } from "node:path";
import { defineSkills } from "@next-mcp-starter/core/skills";

// Keep the path as one string literal, so that Next includes the folder in the deployed function.
export const skills = await defineSkills(join(process.cwd(), "server/skills/library"));
