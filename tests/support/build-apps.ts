import { build } from "./production";

/** Two production builds: your server, and one with the fixture tools in its place. */
export async function setup() {
  await Promise.all([
    build("product"),
    build("fixture", { "server/index.ts": 'export { server } from "@/tests/fixtures/server";' }),
  ]);
}
