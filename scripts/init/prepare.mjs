// npm leaves these two files out of every package, so they travel inside a file that it keeps.
import { readFileSync, writeFileSync } from "node:fs";

const files = ["package-lock.json", ".gitignore"].map((name) => [name, readFileSync(name, "utf8")]);
writeFileSync("scripts/init/packed.json", JSON.stringify(Object.fromEntries(files)));
