import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** The folder that holds app/ and server/: the project or its src/. Next prefers app/ to src/app/. */
export function sourceRoot(): string {
  const isInSrc =
    !existsSync(/* turbopackIgnore: true */ "app") &&
    existsSync(/* turbopackIgnore: true */ "src/app");
  return resolve(/* turbopackIgnore: true */ isInSrc ? "src" : ".");
}

/** The script that builds views. It is found from the project, because Next bundles this module. */
export function builderPath(): string {
  const inProject = process.getBuiltinModule("node:module").createRequire(`${process.cwd()}/`);
  return inProject.resolve("@next-mcp-starter/core/view/build");
}
