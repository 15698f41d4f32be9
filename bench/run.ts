import { execSync } from "node:child_process";
import { cpus } from "node:os";
import { awkwardInputs } from "./awkward";
import { buildContenders } from "./contenders";
import { heap, largeBodies, manyConnections } from "./endurance";
import { handlers } from "./handlers";
import { packaged, speed, startUp } from "./speed";

const PARTS = {
  speed,
  startUp,
  packaged,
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

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}. Building…`);
execSync("npm ci --loglevel=error", { cwd: "bench/external", stdio: "inherit" });
await buildContenders();
for (const name of chosen) await PARTS[name](report);
