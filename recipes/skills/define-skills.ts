import type { McpServerOptions } from "@modelcontextprotocol/server";
import { loadSkills } from "@modelcontextprotocol/server/ext/skills/node";

type Extension = NonNullable<McpServerOptions["extensions"]>[number];

/** Await it as the module loads, so that a bad skill fails the build. */
export async function defineSkills(folder: string): Promise<Extension> {
  const load = (): ReturnType<typeof loadSkills> => loadSkills(folder, { strict: true });
  const catalog = await load();
  return {
    id: catalog.id,
    // While you edit them, each request reads them again.
    setup: async (context) =>
      (process.env.NODE_ENV === "production" ? catalog : await load()).setup(context),
  };
}
