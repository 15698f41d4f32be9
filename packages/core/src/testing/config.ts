import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { aliasTargets } from "../../scripts/aliases.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const tsconfig = readFileSync(`${root}tsconfig.json`, "utf8");

/** Resolves imports as Next does. Vite's own option skips the tests, which tsconfig.json excludes. */
export const paths = {
  name: "paths",
  async resolveId(id) {
    if (id === "server-only") return this.resolve("next/dist/compiled/server-only/empty.js");
    for (const target of aliasTargets(tsconfig, id)) {
      const found = await this.resolve(root + target);
      if (found) return found;
    }
    return undefined;
  },
};
