import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Resolves imports as Next does. Vite's own option skips the tests, which tsconfig.json excludes. */
export const paths = {
  name: "paths",
  async resolveId(id) {
    if (id === "server-only") return this.resolve("next/dist/compiled/server-only/empty.js");
    if (!id.startsWith("@/")) return undefined;
    const moved = id.replace("@/lib/", "@/lib/mcp/").replace("/env-values", "/env/values");
    return (await this.resolve(root + id.slice(2))) ?? this.resolve(root + moved.slice(2));
  },
};
