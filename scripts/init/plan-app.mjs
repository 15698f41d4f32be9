// What an app that someone already has is given: the server, with nothing round it.
import { posix } from "node:path";
import { edit, moved, packagesOf, readJson, toJson } from "./files.mjs";
import { addRecipes } from "./recipes.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").App} App
 */

const NEEDED =
  /^lib\/mcp\/(?!view\/|clients\/(?!limits))|^app\/(mcp|\.well-known\/oauth-protected-resource)\/|^server\/tools\/echo\.ts$/;

/** @type {(template: Files, options: import("./types").Options, app: App, packages: string[]) => Files} */
export function planApp(template, { name, with: added }, app, packages) {
  const hasViews = added.includes("views");
  const files = new Map([
    ...[...template].filter(([path]) => NEEDED.test(path)),
    ...(hasViews ? moved(template, "lib/mcp/view/", "lib/mcp/view/") : []),
    ...moved(template, "scripts/init/overlay/app/", ""),
  ]);
  addRecipes(files, template, added);
  edit(files, "server/index.ts", (text) =>
    text.replace('"next-mcp-starter"', `"${name}"`).replace('"/api/mcp"', `"${app.path}"`),
  );
  edit(files, "server/tools/echo.ts", (text) => text.replace('"zod"', '"zod/v4"'));
  edit(files, "app/mcp/route.ts", (text) =>
    text
      .replace(/^import \{ guards \}.*\n/m, "")
      // An app with `cacheComponents` may not have this, and it only saves time.
      .replace(/^\/\/.*\nexport const dynamic.*\n/m, "")
      .replace("{ mcpEndpoint,", "{ builtInGuards, mcpEndpoint,")
      .replace(
        "\n// A request",
        "\n// Add guards of your own to this list.\nconst guards = [...builtInGuards];\n$&",
      ),
  );

  /** @type {Files} */
  const placed = new Map();
  for (const [path, content] of files) {
    // Our tests need our test set-up, which the app does not have.
    if (path.includes(".test.")) continue;
    const place = placeIn(app, path);
    placed.set(place, content);
    if (!path.startsWith("lib/")) edit(placed, place, (text) => fitPaths(text, place, app));
  }
  // ext-apps has the client as a peer, which Yarn would not install.
  const peers = hasViews ? ["@modelcontextprotocol/client"] : [];
  const served = [...packagesOf(placed, /^(?!.*lib\/mcp\/view\/)/), ...packages];
  return placed.set(
    "package.json",
    manifestOf(template, app, served, [...packagesOf(placed), ...peers]),
  );
}

/** @type {(app: App, path: string) => string} */
export function placeIn({ root, path: endpoint }, path) {
  return root + path.replace(/^server\b/, "server/mcp").replace(/^app\/mcp\//, `app${endpoint}/`);
}

/** @type {(text: string, file: string, app: App) => string} */
function fitPaths(text, file, app) {
  return text
    .replace(/(?<=cwd\(\), ")server\//, placeIn(app, "server/"))
    .replace(/(?<=from ")@\/([^"]+)/g, (_all, path) => {
      const target = placeIn(app, path);
      return app.alias
        ? app.alias + target.slice(app.root.length)
        : posix.relative(posix.dirname(file), target);
    });
}

/** @type {(template: Files, app: App, served: string[], used: string[]) => Buffer} */
function manifestOf(template, app, served, used) {
  const { dependencies, devDependencies } = readJson(template, "package.json");
  const ours = Object.entries({ ...dependencies, ...devDependencies }).filter(
    ([name]) => !app.packages.includes(name),
  );
  return toJson({
    dependencies: Object.fromEntries(ours.filter(([name]) => served.includes(name))),
    devDependencies: Object.fromEntries(
      ours.filter(([name]) => used.includes(name) && !served.includes(name)),
    ),
  });
}
