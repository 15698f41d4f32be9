// An existing app gets two routes, a server definition and one tool. The rest is in the package.
import { posix } from "node:path";
import { copyFolder, type Files, readText, replaceIn, toJson } from "../files.ts";
import { importedPackages } from "../imports.ts";
import type { App, Options } from "../manifest.ts";
import { CORE, type Template } from "../template.ts";
import { pickVersions } from "./project.ts";
import { addRecipes, recipePackages } from "./recipes.ts";

export const METADATA = "/.well-known/oauth-protected-resource";

const SHARED = [`app${METADATA}/[[...resource]]/route.ts`, "server/tools/echo.ts"];
const VIEW_BUILDERS = ["@tailwindcss/node", "@tailwindcss/oxide", "esbuild", "image-meta"];

export function generateApp(template: Template, { name, with: added }: Options, app: App): Files {
  const files: Files = new Map([
    ...[...template.files].filter(([path]) => SHARED.includes(path)),
    ...copyFolder(template.files, "packages/cli/templates/app/", ""),
  ]);
  addRecipes(files, template, added);
  replaceIn(files, "server/index.ts", '"next-mcp-starter"', `"${name}"`);
  replaceIn(files, "server/index.ts", '"/api/mcp"', `"${app.path}"`);
  if (added.includes("skills")) {
    replaceIn(files, "server/skills/index.ts", "server/skills/", placeInApp(app, "server/skills/"));
  }

  const placed: Files = new Map();
  for (const [path, content] of files) {
    // The recipes' tests need the template's test setup.
    if (path.endsWith(".test.ts")) continue;
    const place = placeInApp(app, path);
    placed.set(place, content);
    if (readText(placed, place).includes('"@/server"'))
      replaceIn(placed, place, "@/server", serverImport(app, place));
  }
  const needed = [
    ...importedPackages(placed, [...placed.keys()]),
    ...recipePackages(template, added),
  ];
  return placed.set(
    "package.json",
    toJson({
      scripts: { "mcp:smoke": "mcp-smoke" },
      dependencies: pickVersions(template, [CORE, ...needed]),
      devDependencies: pickVersions(template, added.includes("views") ? VIEW_BUILDERS : []),
    }),
  );
}

/** Where a path of the template goes in this app. */
export function placeInApp(
  { root, path: endpoint, folder = "server/mcp", hasMetadata }: App,
  path: string,
): string {
  if (path.startsWith("server/")) return root + folder + path.slice("server".length);
  if (path === "app/mcp/route.ts") return `${root}app${endpoint}/route.ts`;
  // Beside the app's own metadata route, ours answers only for our endpoint.
  if (path.startsWith(`app${METADATA}`) && hasMetadata)
    return `${root}app${METADATA}${endpoint}/route.ts`;
  return root + path;
}

function serverImport(app: App, importer: string): string {
  const folder = posix.dirname(placeInApp(app, "server/index.ts"));
  return app.alias
    ? app.alias + folder.slice(app.root.length)
    : posix.relative(posix.dirname(importer), folder);
}
