// An existing app installs none of the libraries that the page, the smoke test and views need, so
// the package carries them in bundles.
import { copyFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licensesOf } from "../../licenses.mjs";
import { compileTailwind, escapeScript } from "../dist/view/inline.js";

const pathOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));

/** One file of each package that a bundle contains. */
const bundledFiles = [pathOf("tailwindcss/index.css")];

async function bundle(entry, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const inputs = Object.keys(metafile.inputs);
  bundledFiles.push(...inputs);
  return { code: outputFiles[0].text, sources: inputs.filter((path) => path.startsWith("dist/")) };
}

export async function bundlePage() {
  const define = { "process.env.NODE_ENV": '"production"' };
  const { code, sources } = await bundle("dist/page/app.js", { define });
  const style = await compileTailwind("src/page/page.css", [...sources, "dist/page/serve.js"]);
  return `export const style = ${JSON.stringify(style)};\nexport const script = ${JSON.stringify(escapeScript(code))};\n`;
}

export async function bundleSmokeTest() {
  const { code } = await bundle("dist/smoke/bin.js", { platform: "node", format: "esm" });
  return `#!/usr/bin/env node\n${code}`;
}

export function copyExtApps(destination) {
  const source = pathOf("@modelcontextprotocol/ext-apps/app-with-deps");
  bundledFiles.push(source);
  copyFileSync(source, destination);
}

export function collectLicenses() {
  return licensesOf(bundledFiles);
}
