import type { McpServerOptions } from "@modelcontextprotocol/server";
import { type SkillFiles, SkillsExtension } from "@modelcontextprotocol/server/ext/skills";
import { nodeSkillFiles } from "@modelcontextprotocol/server/ext/skills/node";
import { log } from "../index.ts";

type Extension = NonNullable<McpServerOptions["extensions"]>[number];

const NEEDS_SKILLS = [
  "skills/list",
  "skills/get",
  "resources/list",
  "resources/read",
  "resources/directory/read",
];

/** Await it as the module loads, so that a bad skill fails the build. */
export async function defineSkills(folder: string): Promise<Extension> {
  const files = namingDotfiles(nodeSkillFiles(folder));
  if (process.env.NEXT_PHASE === "phase-production-build") await check(files);

  // The catalog starts empty, and is filled when a request first needs it, so that no tool waits.
  const isProduction = process.env.NODE_ENV === "production";
  let isNeeded = false;
  let filled: Promise<unknown> | undefined;
  const catalog = await SkillsExtension.load(
    { ...files, list: async (path) => (isNeeded ? files.list(path) : []) },
    {
      cacheHint: { ttlMs: isProduction ? 300_000 : 0, cacheScope: "private" },
      onWarning({ path, message }) {
        if (isNeeded) log("warn", { message: `Skills: ${path}: ${message}` });
      },
    },
  );
  async function fill(): Promise<void> {
    isNeeded = true;
    // While you edit them, each such request reads them again.
    if (!filled || !isProduction) filled = catalog.reload();
    await filled.catch((error) => {
      filled = undefined;
      log("error", { message: "The skills could not be read.", error });
    });
  }

  return {
    id: catalog.id,
    setup(context) {
      for (const method of NEEDS_SKILLS) {
        context.use(method, async (request, sdk, next) => {
          if (String(request.params?.uri ?? "skill:").startsWith("skill:")) await fill();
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
    const faults = (error as Error).message.replaceAll(" (skill skipped)", "");
    throw new Error(`A skill is refused. Mend it, or take it out of the folder. ${faults}`);
  }
}

const named = new Set<string>();

/** The SDK leaves out what starts with a dot, and says nothing. */
function namingDotfiles(files: SkillFiles): SkillFiles {
  return {
    ...files,
    async list(folder) {
      const entries = await files.list(folder);
      for (const { name } of entries.filter((entry) => folder && entry.name.startsWith("."))) {
        const message = `Skills: ${folder}/${name} is not served, as its name starts with a dot.`;
        if (!named.has(message)) log("warn", { message });
        named.add(message);
      }
      return entries;
    },
  };
}
