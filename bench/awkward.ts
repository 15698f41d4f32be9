import { setTimeout as sleep } from "node:timers/promises";
import { defineTool } from "@next-mcp-starter/core";
import { startContender } from "./contenders";
import { echo, median, rpcRequest } from "./load";

const call = (name, args) => rpcRequest(2026, "tools/call", { name, arguments: args });
const nest = (depth) => ({ op: "AND", args: depth > 1 ? [nest(depth - 1)] : [] });
const list = (name, item) => (size) => call("take", { [name]: Array(size).fill(item) });
function batch(size) {
  const params = { name: "take", arguments: { refined: Array(size / 100).fill(0) } };
  const calls = Array.from({ length: 100 }, (_, id) => ({
    jsonrpc: "2.0",
    id,
    method: "tools/call",
    params,
  }));
  return { ...rpcRequest(2025, "tools/call"), body: JSON.stringify(calls) };
}
const keys = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, 0]));

/** The larger size of each, a function that builds the request, and what its answer must hold. */
const INPUTS = {
  "levels of a recursive union": [
    30,
    (size) => call("take", { filter: nest(size) }),
    "Invalid arguments",
  ],
  "unknown keys": [300_000, (size) => call("echo", keys(size)), "key"],
  "items that fail a refinement, over the limit": [2_000_000, list("refined", 0), "over 50000"],
  "items that fail a refinement": [49_990, list("refined", 0), "refined.0"],
  "items that fail three rules": [49_990, list("thrice", -1), "Invalid arguments"],
  "empty strings for a URL field": [49_990, list("links", ""), "links.0"],
  "wrong items in an array limited to 100": [49_990, list("few", 0), "few"],
  "items that miss a pattern": [49_990, list("codes", ""), "codes.0"],
  "objects that lack 30 keys, with every error collected": [4990, list("shapes", {}), "shapes.0"],
  "objects that lack 30 keys": [49_990, list("shapes", {}), "shapes.0"],
  "items that fail a refinement, in a batch of 100": [49_000, batch, "refined.0"],
  "valid numbers": [49_990, list("numbers", 1), "Taken"],
  "objects sent as JSON strings": [4990, list("rows", "{}"), "Taken"],
  "valid objects": [49_990, list("rows", {}), "Taken"],
  "keys inside an argument": [
    49_990,
    (size) => call("take", { rows: [keys(size)] }),
    "unknown key",
  ],
  "dashes for a template": [
    8000,
    (size) => rpcRequest(2025, "resources/read", { uri: `a://${"-".repeat(size)}` }),
    "not found",
  ],
};

async function time(url, request, expected) {
  const started = performance.now();
  const answer = await (await fetch(url, request)).text();
  if (!answer.includes(expected)) throw new Error(`The answer was ${answer.slice(0, 300)}`);
  return performance.now() - started;
}

/** How long the request takes, and the longest that an `echo` waits meanwhile. */
async function disturb(url, request, expected) {
  let [took, wait] = [undefined, 0];
  const pending = time(url, request, expected).then((ms) => (took = ms));
  do {
    const [ms] = await Promise.all([
      time(url, echo(2026), "Tool echo"),
      Promise.race([pending, sleep(5)]),
    ]);
    wait = Math.max(wait, ms);
  } while (took === undefined);
  return { took, wait };
}

function conversionTime(levels) {
  const $defs = { d0: { type: "string" } };
  for (let level = 1; level <= levels; level++) {
    const below = { $ref: `#/$defs/d${level - 1}` };
    $defs[`d${level}`] = { type: "object", properties: { a: below, b: below } };
  }
  const started = performance.now();
  defineTool({ name: "t", inputSchema: { ...$defs[`d${levels}`], $defs }, handler: () => "" });
  return performance.now() - started;
}

export async function awkwardInputs(report) {
  const { url, stop } = await startContender("awkward");
  try {
    for (const [name, [size, make, expected]] of Object.entries(INPUTS)) {
      const [small, large] = [[], []];
      const requests = [make(size / 10), make(size)];
      for (let round = 0; round < 7; round++) {
        small.push(await disturb(url, requests[0], expected));
        large.push(await disturb(url, requests[1], expected));
      }
      const [a, b] = [small, large].map((runs) => median(runs.map(({ took }) => took)));
      report(`${size} ${name} against a tenth: ${b.toFixed(0)} ms and ${a.toFixed(0)} ms`, b / a, {
        most: 10,
      });
      report("  ms that echo waited, at worst", Math.max(...large.map(({ wait }) => wait)), {
        most: 1000,
      });
    }
  } finally {
    await stop();
  }
  const [a, b] = [12, 120].map((levels) =>
    median(Array.from({ length: 7 }, () => conversionTime(levels))),
  );
  report(
    `converting 120 levels of shared $defs against 12: ${b.toFixed(0)} ms and ${a.toFixed(0)} ms`,
    b / a,
    { most: 10 },
  );
}
