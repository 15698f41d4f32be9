// What an app that someone already has is given: a route, a list and a tool. The rest is the package.
import { posix } from "node:path";
import { CORE, tarballPath } from "./core-package.mjs";
import { edit, importsOf, moved, packagesOf, readJson, replace, toJson } from "./files.mjs";
import { METADATA } from "./inspect-app.mjs";
import { addRecipes, readRecipe } from "./recipes.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {import("./types").App} App
 */

const METADATA_FOLDER = `app${METADATA}`;
const AS_IN_A_PROJECT = [`${METADATA_FOLDER}/[[...resource]]/route.ts`, "server/tools/echo.ts"];
/** The package has these, or they need the template's test set-up. */
const LEFT_OUT = /^server\/(jobs|store)\/|\/define-skills\.ts$|\.test\.ts$/;
const FOR_VIEWS = ["@tailwindcss/node", "@tailwindcss/oxide", "esbuild", "image-meta"];

/** The entry of the package that stands for each import of a project. */
const ENTRIES = {
  "@/lib/mcp": "",
  "@/lib/mcp/http": "/http",
  "@/lib/mcp/view": "/view",
  zod: "",
  "zod/v4": "",
  "../jobs": "/jobs",
  "./jobs": "/jobs",
  "../store": "/store",
  "./define-skills": "/skills",
};

/** For an app that had the plumbing as source: the files that it imports, and where each now leads. */
const OLD_ENTRIES = {
  "lib/mcp/index.ts": { entry: "", with: [] },
  "lib/mcp/http/index.ts": { entry: "/http", with: [] },
  "lib/mcp/view/index.ts": { entry: "/view", with: ["views"] },
  "lib/mcp/view/config.mjs": { entry: "/view/config", with: ["views"] },
  "server/jobs/index.ts": { entry: "/jobs", with: ["jobs"] },
  "server/store/index.ts": { entry: "/store", with: ["jobs", "notes"] },
};

/** @type {(template: Files, options: import("./types").Options, app: App) => Files} */
export function planApp(template, { name, with: added }, app) {
  const files = new Map([
    ...[...template].filter(([path]) => AS_IN_A_PROJECT.includes(path)),
    ...moved(template, "scripts/init/overlay/app/", ""),
  ]);
  addRecipes(files, template, added, true);
  replace(files, "server/index.ts", '"next-mcp-starter"', `"${name}"`);
  replace(files, "server/index.ts", '"/api/mcp"', `"${app.path}"`);
  if (added.includes("skills")) {
    replace(files, "server/skills/index.ts", "server/skills/", placeIn(app, "server/skills/"));
  }

  /** @type {Files} */
  const placed = new Map();
  for (const [path, content] of [...files].filter(([one]) => !LEFT_OUT.test(one))) {
    const place = placeIn(app, path);
    placed.set(place, content);
    if (/\.(tsx?|md)$/.test(path)) edit(placed, place, withPackageImports);
    for (const name of importsOf(placed, place).filter((one) => one.startsWith("@/"))) {
      if (name !== "@/server") throw new Error(`The template is damaged: an app has no ${name}.`);
      replace(placed, place, name, serverImport(app, place));
    }
  }
  for (const [path, { entry, with: users }] of Object.entries(OLD_ENTRIES)) {
    const isUsed = users.length === 0 || users.some((one) => app.sourceWith?.includes(one));
    const text = `// So that imports of this path still work. Once none is left, delete it.\nexport * from "${CORE}${entry}";\n`;
    if (app.sourceWith && isUsed) placed.set(placeIn(app, path), Buffer.from(text));
  }
  return placed.set("package.json", manifestOf(template, added, packagesOf(placed)));
}

/** @type {(app: App, path: string) => string} */
export function placeIn({ root, path: endpoint, folder = "server/mcp", hasMetadata }, path) {
  if (path.startsWith("server/")) return root + folder + path.slice("server".length);
  if (path === "app/mcp/route.ts") return `${root}app${endpoint}/route.ts`;
  // Beside the app's own metadata route, ours answers for our endpoint alone.
  if (path.startsWith(METADATA_FOLDER) && hasMetadata)
    return `${root}${METADATA_FOLDER}${endpoint}/route.ts`;
  return root + path;
}

/**
 * Code or docs of a project, as an app would write them.
 * @type {(text: string) => string}
 */
export function withPackageImports(text) {
  return text
    .replace(
      /^import \{ z \} from "zod(?:\/v4)?";\n(import \{.*) \}(?= from "@\/lib\/mcp";)/gm,
      "$1, z }",
    )
    .replace(/(?<=from ")[^"]+(?=")|(?<=`)@\/lib\/mcp[/\w]*(?=`)/g, (name) =>
      Object.hasOwn(ENTRIES, name) ? CORE + Reflect.get(ENTRIES, name) : name,
    );
}

/** @type {(app: App, importer: string) => string} */
function serverImport(app, importer) {
  const folder = posix.dirname(placeIn(app, "server/index.ts"));
  if (app.alias) return app.alias + folder.slice(app.root.length);
  return posix.relative(posix.dirname(importer), folder);
}

/** @type {(template: Files, added: string[], imported: Set<string>) => Buffer} */
function manifestOf(template, added, imported) {
  const { dependencies, devDependencies } = readJson(template, "package.json");
  const ours = Object.entries({ ...dependencies, ...devDependencies });
  const served = [
    ...imported,
    ...added.flatMap((name) => readRecipe(template, name).packages ?? []),
  ];
  const builders = added.includes("views") ? FOR_VIEWS : [];
  return toJson({
    scripts: { "mcp:smoke": "mcp-smoke" },
    dependencies: {
      [CORE]: `file:./${tarballPath(template)}`,
      ...Object.fromEntries(ours.filter(([name]) => served.includes(name))),
    },
    devDependencies: Object.fromEntries(ours.filter(([name]) => builders.includes(name))),
  });
}
