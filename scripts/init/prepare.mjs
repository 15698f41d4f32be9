// Runs as the package is packed, and puts the files that npm would leave out into one that it keeps.
import { readFileSync, writeFileSync } from "node:fs";
import { UNPACKED } from "./template.mjs";

const files = UNPACKED.map((name) => [name, readFileSync(name, "utf8")]);
writeFileSync("scripts/init/packed.json", JSON.stringify(Object.fromEntries(files)));
