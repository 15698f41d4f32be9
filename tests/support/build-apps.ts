import { mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  buildCopy,
  buildCore,
  copyProject,
  extendedFiles,
  folderOf,
  recipesFiles,
} from "./production";

const CACHE = folderOf("build-cache");

/** The project's config, without the source maps that no test reads. */
function quickConfig({ typeCheck = false } = {}) {
  const config = readFileSync("next.config.ts", "utf8")
    .replace("withMcp({", `$& typescript: { ignoreBuildErrors: ${!typeCheck} },`)
    .replace("experimental: {", "$& turbopackSourceMaps: false,");
  return { "next.config.ts": config };
}

/** Turbopack's cache is tied to a path, so each app is built in the same folder and then moved. */
async function buildWithCache(app, files) {
  const folder = copyProject("building", files);
  mkdirSync(join(folder, ".next"));
  renameSync(CACHE, join(folder, ".next/cache"));
  await buildCopy("building", app);
  renameSync(join(folder, ".next/cache"), CACHE);
  rmSync(folderOf(app), { recursive: true, force: true });
  renameSync(folder, folderOf(app));
}

/**
 * Builds the package, and then four apps: the template as it is (`product`), one with the fixture
 * tools, one with the additions that a user might make (`extended`), and one with every recipe.
 */
export async function setup() {
  await buildCore();
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  await buildWithCache("product", quickConfig());
  await buildWithCache("fixture", {
    ...quickConfig(),
    "server/index.ts": 'export { server } from "@/tests/fixtures/server";',
  });
  await buildWithCache("extended", { ...quickConfig(), ...extendedFiles() });
  // This build's type check covers tests/fixtures/types.ts, and must skip a skill's sample code.
  await buildWithCache("recipes", { ...quickConfig({ typeCheck: true }), ...recipesFiles() });
}
