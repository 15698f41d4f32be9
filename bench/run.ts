import { execSync } from "node:child_process";
import { cpus } from "node:os";
import { buildCore } from "../tests/support/production";

// Some parts import the package, so it is built before they load.
await buildCore();
const { awkwardInputs } = await import("./awkward");
const { heap, largeBodies, manyConnections } = await import("./endurance");
const { handlers } = await import("./handlers");
const { release, speed, startUp } = await import("./speed");

const PARTS = {
  speed,
  startUp,
  release,
  awkwardInputs,
  heap,
  largeBodies,
  manyConnections,
  handlers,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join("] [")}]`);
  process.exit(2);
}

/** A miss is printed. Only a wrong answer, which throws, fails the run: speed varies by machine. */
function report(measure, value, { most }) {
  console.log(
    `${value <= most ? "met " : "MISS"}  ${value.toFixed(2)}  ${measure} (at most ${most})`,
  );
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}.`);
execSync("npm ci --loglevel=error", { cwd: "bench/external", stdio: "inherit" });
for (const name of chosen) await PARTS[name](report);
