import { existsSync } from "node:fs";
import { resolve } from "node:path";

/**
 * The folder that holds app/ and server/: the project, or its src/. As in Next, app/ beats src/app/.
 * @returns {string}
 */
export function sourceRoot() {
  const isInSrc =
    !existsSync(/* turbopackIgnore: true */ "app") &&
    existsSync(/* turbopackIgnore: true */ "src/app");
  return resolve(/* turbopackIgnore: true */ isInSrc ? "src" : ".");
}

/**
 * The builder of views: the package's in an app, and else the project's own.
 * @returns {string}
 */
export function builderPath() {
  const inProject = process.getBuiltinModule("node:module").createRequire(`${process.cwd()}/`);
  try {
    return inProject.resolve("@next-mcp-starter/core/view/build");
  } catch {
    return `${sourceRoot()}/lib/mcp/view/build.mjs`;
  }
}
