// The page and the smoke test travel with their libraries inside, so that an app installs none.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { compile, optimize } from "@tailwindcss/node";
import { Scanner } from "@tailwindcss/oxide";
import { build } from "esbuild";

/** The folder of each package that some bundle holds. */
const bundled = new Set(["node_modules/tailwindcss"]);

/** @type {(options: import("esbuild").BuildOptions) => Promise<{ code: string, own: string[] }>} */
async function bundle(options) {
  const { outputFiles, metafile } = await build({
    ...options,
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const inputs = Object.keys(metafile.inputs);
  for (const path of inputs) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder) bundled.add(folder);
  }
  const own = inputs.filter((path) => !path.includes("node_modules/"));
  return { code: outputFiles[0]?.text ?? "", own };
}

/** @returns {Promise<string>} */
export async function bundlePage() {
  const define = { "process.env.NODE_ENV": '"production"' };
  const { code, own } = await bundle({ entryPoints: ["core/page-app.tsx"], define });
  const theme = readFileSync("app/globals.css", "utf8");
  const tailwind = await compile(theme, { base: resolve("app"), onDependency() {} });
  const sources = [...own, "core/serve-page.ts"].map((file) => ({
    content: readFileSync(file, "utf8"),
    extension: "tsx",
  }));
  const classes = tailwind.build(new Scanner({}).scanFiles(sources));
  const style = optimize(classes, { minify: true }).code;
  // Either of these would end the script early. `\x3C` is `<` in a string and in a pattern.
  const script = code.replace(/<(?=!--|\/script)/gi, "\\x3C");
  return `export const style = ${JSON.stringify(style)};\nexport const script = ${JSON.stringify(script)};\n`;
}

/** @returns {Promise<string>} */
export async function bundleSmokeTest() {
  /** @type {import("esbuild").Plugin} */
  const appPath = {
    name: "app-path",
    setup: ({ onResolve }) =>
      onResolve({ filter: /\/load-server$/ }, () => ({ path: resolve("core/app-path.ts") })),
  };
  const { code } = await bundle({
    entryPoints: ["scripts/test-streamable-http-client.ts"],
    platform: "node",
    format: "esm",
    plugins: [appPath],
  });
  return `#!/usr/bin/env node\n${code.replace("npm run smoke", "npm run mcp:smoke")}`;
}

/** @returns {string} */
export function licences() {
  const texts = [...bundled].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `# ${name}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : license}`;
  });
  return texts.join("\n\n");
}
