import { join } from "node:path";
import type { McpServerOptions } from "@modelcontextprotocol/server";
import { loadSkills } from "@modelcontextprotocol/server/ext/skills/node";

// Written out in one piece, so that Next puts the folder into the deployed function.
const FOLDER = join(process.cwd(), "server/skills/library");

async function load(): ReturnType<typeof loadSkills> {
  return loadSkills(FOLDER, { strict: true });
}

// Read as the module loads, so that a bad skill fails the build.
const catalog = await load();

export const skills: NonNullable<McpServerOptions["extensions"]>[number] = {
  id: catalog.id,
  // While you edit them, each request reads them again.
  setup: async (context) =>
    (process.env.NODE_ENV === "production" ? catalog : await load()).setup(context),
};
