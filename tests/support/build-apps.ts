import { build, extendedFiles, recipesFiles } from "./production";

/** Your server, the fixture tools, an app that its owner has added to, and one with every recipe. */
export async function setup() {
  await Promise.all([
    build("product"),
    build("fixture", { "server/index.ts": 'export { server } from "@/tests/fixtures/server";' }),
    build("extended", extendedFiles()),
    build("recipes", recipesFiles()),
  ]);
}
