// Builds the runtime and then the CLI, which contains it. npm runs this after each install.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

if (process.argv.includes("--if-possible") && !existsSync("node_modules/typescript")) {
  console.log("The packages were not built, because dev dependencies are not installed.");
} else {
  for (const name of ["core", "cli"]) {
    execFileSync(process.execPath, [`packages/${name}/scripts/build.mjs`], { stdio: "inherit" });
  }
}
