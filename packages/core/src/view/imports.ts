// esbuild plugins that control what a view can import.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { OnLoadResult, Plugin } from "esbuild";
import { imageMeta } from "image-meta";
import { sourceRoot } from "./paths.ts";

export const ROOT = sourceRoot();
export const IMAGES = [".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".svg"];
const PUBLIC = /node_modules\/|^components\/|\.view\.tsx?$|\.(css|json|woff2)$/;

const DIST = fileURLToPath(new URL("..", import.meta.url));

/** Resolves this package's imports of ext-apps to its bundled copy, so apps need not install it. */
export const bundledExtApps: Plugin = {
  name: "bundled-ext-apps",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^@modelcontextprotocol\/ext-apps$/ }, ({ importer }) =>
      importer.startsWith(DIST) ? { path: join(DIST, "view/ext-apps.js") } : undefined,
    ),
};

/** Rejects imports of server code, because everything that a view imports is sent to the browser. */
export const browserOnly: Plugin = {
  name: "browser-only",
  setup({ onResolve, onLoad }) {
    const refuse = (what: string): OnLoadResult => {
      const text = `A view is sent to the browser, so it cannot import server code such as ${what}. Use \`import type\` for a tool, and mark a module that is safe with the comment // @publishable.`;
      return { errors: [{ text }] };
    };
    onResolve({ filter: /^[^.]/ }, ({ path, importer }) => {
      const isOurs = !importer.includes("node_modules");
      return path === "server-only" || (isOurs && isBuiltin(path)) ? refuse(path) : undefined;
    });
    onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
      if (path === join(DIST, "index.js")) return refuse("@next-mcp-starter/core");
      if (path.startsWith(DIST)) return undefined;
      const file = relative(ROOT, path).replaceAll("\\", "/");
      if (PUBLIC.test(file) || IMAGES.includes(extname(file)) || isInWorkspacePackage(path))
        return undefined;
      return /^\/\/ *@publishable\b/m.test(readFileSync(path, "utf8").trim())
        ? undefined
        : refuse(file);
    });
  },
};

/** Whether a file belongs to a workspace package, which node_modules only links to. */
function isInWorkspacePackage(path: string): boolean {
  const folder = dirname(path);
  const holdsProject = !relative(folder, ROOT).startsWith("..");
  if (holdsProject || folder === path) return false;
  return existsSync(join(folder, "package.json")) || isInWorkspacePackage(folder);
}

/** Imports an image as `{ src, width, height }`, as Next does. Its `toString` returns `src`. */
export const images: Plugin = {
  name: "images",
  setup(plugin) {
    const filter = new RegExp(`\\.(${IMAGES.map((ending) => ending.slice(1)).join("|")})$`);
    plugin.onResolve({ filter }, async ({ path, kind, resolveDir, namespace }) => {
      if (kind !== "import-statement" || namespace !== "file") return undefined;
      const found = await plugin.resolve(path, { kind: "require-call", resolveDir });
      return found.errors.length > 0 ? found : { path: found.path, namespace: "image" };
    });
    plugin.onLoad({ filter, namespace: "image" }, ({ path }) => {
      const { width, height } = sizeOf(path);
      const contents = `import src from ${JSON.stringify(path)};
        export default { src, width: ${width}, height: ${height}, toString: () => src };`;
      return { contents, resolveDir: ROOT };
    });
  },
};

function sizeOf(image: string): { width?: number; height?: number } {
  try {
    return imageMeta(readFileSync(image));
  } catch {
    // An SVG need not have a size.
    return {};
  }
}
