// Bundles the CLI, and puts the template and the runtime's tarball beside it. Build packages/core
// first. With --published, projects get a version range in place of the tarball.
import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licensesOf } from "../../licenses.mjs";
import { fingerprint, readTemplateFiles } from "./template-files.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const { metafile } = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  bundle: true,
  platform: "node",
  format: "esm",
  metafile: true,
  // Some of the bundled CommonJS packages call `require`.
  banner: {
    js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
  },
});
writeFileSync("dist/THIRD-PARTY-LICENSES", licensesOf(Object.keys(metafile.inputs)));
copyFileSync("../../LICENSE", "LICENSE");

// An outer npm command passes its own flags on as variables, such as --dry-run and --workspace.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(?!cache$)/i.test(name)),
);
const packed = execSync("npm pack --silent --pack-destination ../cli/dist", {
  cwd: "../core",
  env,
  encoding: "utf8",
});
renameSync(`dist/${packed.trim()}`, "dist/core.tgz");

// One JSON file, because npm leaves .gitignore and package-lock.json out of a package.
const isPublished = process.argv.includes("--published");
const files = readTemplateFiles();
const encoded = Object.fromEntries(
  [...files].map(([path, content]) => [path, content.toString("base64")]),
);
writeFileSync("dist/template.json", JSON.stringify({ isPublished, files: encoded }));
if (!isPublished) writeFileSync("dist/fingerprint", fingerprint(files));
