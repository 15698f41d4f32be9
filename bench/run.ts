import { execSync } from "node:child_process";
import { cpus } from "node:os";
import { buildContenders } from "./contenders";
import { heap, largeBodies, manyConnections } from "./endurance";
import { handlers } from "./handlers";
import { speed, startUp } from "./speed";

const PARTS = { speed, startUp, heap, largeBodies, manyConnections, handlers };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join("] [")}]`);
  process.exit(2);
}

/** A miss is printed. Only a wrong answer, which throws, fails the run: speed varies by machine. */
function report(measure, value, { least = undefined, most = undefined }) {
  const met = least === undefined ? value <= most : value >= least;
  const target = least === undefined ? `at most ${most}` : `at least ${least}`;
  console.log(`${met ? "met " : "MISS"}  ${value.toFixed(2)}  ${measure} (${target})`);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}. Building…`);
execSync("npm ci --loglevel=error", { cwd: "bench/external", stdio: "inherit" });
await buildContenders();
for (const name of chosen) await PARTS[name](report);
