import { join } from "node:path";
import { defineSkills } from "@next-mcp-starter/core/skills";

// The path is written out in one piece, so that Next puts the folder into the deployed function.
export const skills = await defineSkills(join(process.cwd(), "server/skills/library"));
