// The kinds of generated file that the update rule treats specially. Paths may start with src/.
import { EXAMPLES } from "../generate/project.ts";

/** The runtime, in its package or in the places where releases before 1.3.0 copied it. */
const RUNTIME =
  /^(lib|core|packages\/core)\/|^vendor\/.*\.tgz$|^scripts\/(smoke\/|connect\/|(serve-stdio|build-views|load-server|command|npm-flags)\.ts$)/;

/** An edited file of the runtime would go without every later fix, so it stops an update. */
export function isRuntime(path: string): boolean {
  return RUNTIME.test(path.replace(/^src\//, ""));
}

/** Files that only work together are replaced together or kept together. Returns the group's name,
 * or the path of a file that is in no group. */
export function groupOf(fullPath: string): string {
  const path = fullPath.replace(/^src\//, "");
  if (/^(components\/|app\/(page\.tsx|layout\.tsx|globals\.css)$)/.test(path))
    return "the landing page";
  if (EXAMPLES.test(path)) return "the time tools";
  const recipe =
    /^server\/(mcp[^/]*\/)?(bridge|jobs|notes|rest-api|skills|store)\/(?!library\/)/.exec(path);
  return recipe ? `the ${recipe[2]} recipe` : path;
}
