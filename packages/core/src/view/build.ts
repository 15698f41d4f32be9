// With a name, prints that view as HTML. With none, writes every view for a production build.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliCompressSync } from "node:zlib";
import { compile, optimize } from "@tailwindcss/node";
import { Scanner } from "@tailwindcss/oxide";
import { build } from "esbuild";
import { browserOnly, IMAGES, images, ROOT } from "./imports.mjs";

const HERE = fileURLToPath(new URL(".", import.meta.url));
/** The compiler's own copy, as an app may be on another version of Tailwind, or have none. */
const TAILWIND = createRequire(import.meta.resolve("@tailwindcss/node")).resolve(
  "tailwindcss/index.css",
);

/**
 * As in Next's pages: those that start with NEXT_PUBLIC_ are filled in, and any other is undefined.
 * @returns {Record<string, string>}
 */
function publicVariables() {
  const entries = Object.entries(process.env)
    .filter(([name]) => /^NEXT_PUBLIC_\w+$/.test(name))
    .map(([name, value]) => [`process.env.${name}`, JSON.stringify(value)]);
  return {
    ...Object.fromEntries(entries),
    "process.env.NODE_ENV": '"production"',
    "process.env": "{}",
  };
}

/** @type {(file: string) => Promise<string>} */
async function buildView(file) {
  // The view loads inside `mount`, which shows a crash.
  const contents = `import { mount } from "./mount"; mount(() => import(${JSON.stringify(file)}));`;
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
    plugins: [browserOnly, images],
  });
  const sources = Object.keys(metafile.inputs)
    .filter(
      (path) =>
        (/\.[jt]sx?$/.test(path) && !path.includes("node_modules")) ||
        /\/view\/mount\.js$/.test(path),
    )
    .map((path) => ({ content: readFileSync(path, "utf8"), extension: "tsx" }));
  const theme = readFileSync(join(HERE, "view.css"), "utf8");
  const tailwind = await compile(theme, {
    base: HERE,
    onDependency() {},
    customCssResolver: async (name) => (name === "tailwindcss" ? TAILWIND : undefined),
  });
  const classes = tailwind.build(new Scanner({}).scanFiles(sources));
  /** @type {(type: string) => string} */
  const output = (type) => outputFiles.find(({ path }) => path.endsWith(type))?.text ?? "";
  // An `@import` counts only at the top of a stylesheet, which is where esbuild has put them.
  const [imports = ""] = /^(@import\s*"(\\.|[^"\\])*"[^;]*;)*/.exec(output(".css")) ?? [];
  const rules = output(".css").slice(imports.length);
  const css = optimize(imports + classes + rules, { minify: true }).code;
  if (/height:[^;}]*\d[dsl]?vh/.test(css)) {
    console.warn(
      `${basename(file)} has a height in vh, such as h-screen. A host sizes the frame to the view, so it would stick or grow without end. Use px.`,
    );
  }
  // Either of these would end the script early. `\x3C` is `<` in a string and in a pattern.
  const script = output(".js").replace(/<(?=!--|\/script)/gi, "\\x3C");
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>View</title><style>${css}</style></head><body><main></main><script>${script}</script></body></html>`;
}

try {
  const files = new Map();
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
    /** @type {Record<string, string>} */
    const views = {};
    for (const [name, file] of files) views[name] = await buildView(file);
    // Compressed as one, because each is half a megabyte, nearly all of it the same libraries.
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
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
