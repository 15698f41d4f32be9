import type { McpServerOptions } from "@modelcontextprotocol/server";
import { type SkillFiles, SkillsExtension } from "@modelcontextprotocol/server/ext/skills";
import { nodeSkillFiles } from "@modelcontextprotocol/server/ext/skills/node";
import { log } from "../index.ts";

type Extension = NonNullable<McpServerOptions["extensions"]>[number];

const SKILL_METHODS = [
  "skills/list",
  "skills/get",
  "resources/list",
  "resources/read",
  "resources/directory/read",
];

/**
 * Serves a folder of agent skills, with one subfolder and `SKILL.md` for each. Add the result to
 * `extensions` in `defineServer`. Await it at the top level of a module, so that an invalid skill
 * fails the build.
 *
 * @example
 * ```ts
 * import { join } from "node:path";
 * import { defineServer } from "@next-mcp-starter/core";
 * import { defineSkills } from "@next-mcp-starter/core/skills";
 *
 * const skills = await defineSkills(join(process.cwd(), "server/skills/library"));
 *
 * export const server = defineServer({
 *   name: "my-server",
 *   version: "1.0.0",
 *   description: "Skills for my team.",
 *   extensions: [skills],
 * });
 * ```
 */
export async function defineSkills(folder: string): Promise<Extension> {
  const files = withDotfileWarnings(nodeSkillFiles(folder));
  if (process.env.NEXT_PHASE === "phase-production-build") await check(files);

  // The catalog starts empty and loads when a request first needs it, so tool calls never wait for
  // it.
  const isProduction = process.env.NODE_ENV === "production";
  let isNeeded = false;
  let loading: Promise<unknown> | undefined;
  const catalog = await SkillsExtension.load(
    { ...files, list: async (path) => (isNeeded ? files.list(path) : []) },
    {
      cacheHint: { ttlMs: isProduction ? 300_000 : 0, cacheScope: "private" },
      onWarning({ path, message }) {
        if (isNeeded) log("warn", { message: `Skills: ${path}: ${message}` });
      },
    },
  );
  async function loadCatalog(): Promise<void> {
    isNeeded = true;
    // In development, each request reloads the skills to pick up edits.
    if (!loading || !isProduction) loading = catalog.reload();
    await loading.catch((error) => {
      loading = undefined;
      log("error", { message: "The skills could not be read.", error });
    });
  }

  return {
    id: catalog.id,
    setup(context) {
      for (const method of SKILL_METHODS) {
        context.use(method, async (request, sdk, next) => {
          if (String(request.params?.uri ?? "skill:").startsWith("skill:")) await loadCatalog();
          return next(request, sdk);
        });
      }
      return catalog.setup(context);
    },
  };
}

async function check(files: SkillFiles): Promise<void> {
  try {
    await SkillsExtension.load(files, { strict: true });
  } catch (error) {
    const problems = (error as Error).message.replaceAll(" (skill skipped)", "");
    throw new Error(`A skill is invalid. Fix it, or remove it from the folder. ${problems}`);
  }
}

const loggedWarnings = new Set<string>();

/** Logs a warning for each file whose name starts with a dot, because the SDK skips it silently. */
function withDotfileWarnings(files: SkillFiles): SkillFiles {
  return {
    ...files,
    async list(folder) {
      const entries = await files.list(folder);
      for (const { name } of entries.filter((entry) => folder && entry.name.startsWith("."))) {
        const message = `Skills: ${folder}/${name} is not served, because its name starts with a dot.`;
        if (!loggedWarnings.has(message)) log("warn", { message });
        loggedWarnings.add(message);
      }
      return entries;
    },
  };
}
