// Builds the package: tsc compiles src/ to dist/, and the rest is copied or bundled beside it.
// With --watch, tsc then keeps compiling.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { resolve } = createRequire(import.meta.url);
const tsc = join(dirname(resolve("typescript/package.json")), "bin/tsc");

removeStaleOutput();
rmSync("docs", { recursive: true, force: true });
execFileSync(process.execPath, [tsc], { stdio: "inherit" });

for (const path of ["view/view.css", "ui/styles.css"]) cpSync(`src/${path}`, `dist/${path}`);
for (const path of ["docs", "CHANGELOG.md", "LICENSE"])
  cpSync(`../../${path}`, path, { recursive: true });

// This import comes late because it uses the compiled code.
const { bundlePage, bundleSmokeTest, collectLicenses, copyExtApps } = await import("./bundle.mjs");
writeFileSync("dist/page/assets.js", await bundlePage());
writeFileSync("dist/mcp-smoke.js", await bundleSmokeTest(), { mode: 0o755 });
copyExtApps("dist/view/ext-apps.js");
writeFileSync("dist/THIRD-PARTY-LICENSES", collectLicenses());

if (process.argv.includes("--watch")) {
  execFileSync(process.execPath, [tsc, "--watch", "--preserveWatchOutput"], { stdio: "inherit" });
}

/** Removes the output of deleted source files. Removing all of dist/ would break a running `next dev`. */
function removeStaleOutput() {
  for (const path of existsSync("dist") ? readdirSync("dist", { recursive: true }) : []) {
    const name = /(.*)\.d\.ts$/.exec(path)?.[1];
    if (!name || ["ts", "tsx"].some((extension) => existsSync(`src/${name}.${extension}`)))
      continue;
    for (const extension of ["d.ts", "js"]) rmSync(`dist/${name}.${extension}`, { force: true });
  }
}
