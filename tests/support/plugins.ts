import { createRequire } from "node:module";
import { mcpTestPlugin } from "@next-mcp-starter/core/testing/config";

const { resolve } = createRequire(import.meta.url);

/** Resolves the package's entries to their source, so that a test and the app share one copy. */
const coreFromSource = {
  name: "core-from-source",
  enforce: "pre",
  resolveId(id) {
    if (!id.startsWith("@next-mcp-starter/core")) return undefined;
    return resolve(id).replace(/dist([/\\].*)\.js$/, "src$1.ts");
  },
};

export const plugins = [coreFromSource, mcpTestPlugin()];
