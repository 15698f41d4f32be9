import { readFileSync } from "node:fs";
import { build, buildCore, extendedFiles, recipesFiles } from "./production";

/** The project's config, without the cache and the source maps that no test reads. */
function quickConfig({ typeCheck = false } = {}) {
  const config = readFileSync("next.config.ts", "utf8")
    .replace("withMcp({", `$& typescript: { ignoreBuildErrors: ${!typeCheck} },`)
    .replace(
      "experimental: {",
      "$& turbopackFileSystemCacheForBuild: false, turbopackSourceMaps: false,",
    );
  return { "next.config.ts": config };
}

/** Builds the package, and then your server, the fixture tools, an extended app and every recipe. */
export async function setup() {
  await buildCore();
  await Promise.all([
    build("product", quickConfig()),
    build("fixture", {
      ...quickConfig(),
      "server/index.ts": 'export { server } from "@/tests/fixtures/server";',
    }),
    build("extended", { ...quickConfig(), ...extendedFiles() }),
    // This build's type check covers tests/fixtures/types.ts, and must skip a skill's sample code.
    build("recipes", { ...quickConfig({ typeCheck: true }), ...recipesFiles() }),
  ]);
}
