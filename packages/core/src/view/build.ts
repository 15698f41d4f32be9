// Prints the named view as HTML. Without a name, it writes every view for a production build.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliCompressSync } from "node:zlib";
import { build } from "esbuild";
import { browserOnly, bundledExtApps, IMAGES, images, ROOT } from "./imports.ts";
import { compileTailwind, escapeScript } from "./inline.ts";

const HERE = fileURLToPath(new URL(".", import.meta.url));

/** As in Next's pages, variables that start with NEXT_PUBLIC_ are inlined, and others are undefined. */
function publicVariables(): Record<string, string> {
  const entries = Object.entries(process.env)
    .filter(([name]) => /^NEXT_PUBLIC_\w+$/.test(name))
    .map(([name, value]) => [`process.env.${name}`, JSON.stringify(value)]);
  return {
    ...Object.fromEntries(entries),
    "process.env.NODE_ENV": '"production"',
    "process.env": "{}",
  };
}

async function buildView(file: string): Promise<string> {
  // The view loads inside `mount`, so that `mount` can display an error thrown while it loads.
  const contents = `import { mount } from "./mount.js"; mount(() => import(${JSON.stringify(file)}));`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: HERE },
    outfile: "view.js",
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    logLevel: "silent",
    jsx: "automatic",
    define: publicVariables(),
    loader: Object.fromEntries([...IMAGES, ".woff2"].map((ending) => [ending, "dataurl"])),
    plugins: [bundledExtApps, browserOnly, images],
  });
  const sources = Object.keys(metafile.inputs).filter(
    (path) =>
      /\.[jt]sx?$/.test(path) &&
      (!path.includes("node_modules") || path.endsWith("/view/mount.js")),
  );
  const output = (type: string): string =>
    outputFiles.find(({ path }) => path.endsWith(type))?.text ?? "";
  const css = await compileTailwind(
    join(HERE, "view.css"),
    sources.filter((path) => !path.endsWith("/view/ext-apps.js")),
    output(".css"),
  );
  if (/height:[^;}]*\d[dsl]?vh/.test(css)) {
    console.warn(
      `${basename(file)} has a height in vh, such as h-screen. A host sizes the frame to the view, so it would stick or grow without end. Use px.`,
    );
  }
  const script = escapeScript(output(".js"));
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>View</title><style>${css}</style></head><body><main></main><script>${script}</script></body></html>`;
}

try {
  const files = new Map<string, string>();
  for (const path of readdirSync(join(ROOT, "server"), { recursive: true, encoding: "utf8" })) {
    const name = basename(path, ".view.tsx");
    if (!path.endsWith(".view.tsx")) continue;
    if (files.has(name)) throw new Error(`Two files are named ${name}.view.tsx. Rename one.`);
    files.set(name, join(ROOT, "server", path));
  }
  const [, , wanted] = process.argv;
  if (wanted) {
    const file = files.get(wanted);
    if (!file) throw new Error(`There is no ${wanted}.view.tsx under server/.`);
    process.stdout.write(await buildView(file));
  } else {
    const views: Record<string, string> = {};
    for (const [name, file] of files) views[name] = await buildView(file);
    // Compress the views together, because each is half a megabyte of mostly the same libraries.
    mkdirSync(".views", { recursive: true });
    writeFileSync(".views/.gitignore", "*\n");
    writeFileSync(".views/all.json.br", brotliCompressSync(JSON.stringify(views)));
    const hashes = Object.entries(views).map(([name, html]) => [
      name,
      hash("sha256", html).slice(0, 12),
    ]);
    process.stdout.write(JSON.stringify(Object.fromEntries(hashes)));
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
