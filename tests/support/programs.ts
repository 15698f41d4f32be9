import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Finds a program that some tests need. Without it they are skipped, which in CI is a failure. */
export function findProgram(names, howToGetIt) {
  const folders = ["", ...process.env.PATH.split(delimiter)];
  const paths = names
    .filter(Boolean)
    .flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  if (process.env.CI === "true") throw new Error(howToGetIt);
  process.stderr.write(`Skipping some tests. ${howToGetIt}\n`);
  return undefined;
}
