import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort, launch } from "../tests/support/production";
import { buildContenders, RELEASE, SETTINGS, startContender } from "./contenders";
import { echo, median, putLoad, rpcRequest } from "./load";

const ROUNDS = 7;
const LOADS = {
  "call 2026": [echo(2026), "Tool echo: hello"],
  "call 2025": [echo(2025), "Tool echo: hello"],
  list: [rpcRequest(2026, "tools/list"), "tool_19"],
};

/** A process's user and system time so far, which Linux counts in hundredths of a second. */
function cpuMs(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8")
    .split(") ")[1]
    .split(" ")
    .slice(11);
  return (Number(user) + Number(system)) * 10;
}

/** For each server, the CPU that a request takes in each round. All are loaded at once, to meet the same noise. */
export async function cpuPerRequest(servers, request, expected) {
  const rounds = [];
  // The first two only warm up.
  for (let round = -2; round < ROUNDS; round++) {
    const costs = Object.entries(servers).map(async ([name, { url, child }]) => {
      const before = cpuMs(child.pid);
      const answered = await putLoad(url, request, expected, { duration: 8 });
      return [name, (cpuMs(child.pid) - before) / answered];
    });
    const measured = Object.fromEntries(await Promise.all(costs));
    if (round >= 0) rounds.push(measured);
  }
  return rounds;
}

const rangeOf = (ratios) =>
  `rounds from ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;

const COMPARISONS = [
  ["ours", "schemas-once", "our CPU"],
  ["ours", "mcp-use", "our CPU"],
  // This is the route that an existing app gets.
  ["route-only", "schemas-once", "our CPU with no landing page"],
];

export async function speed(report) {
  const names = ["ours", "route-only", "schemas-once", "mcp-use"];
  await buildContenders(...names);
  const servers = {};
  try {
    for (const name of names) servers[name] = await startContender(name);
    servers["ours, 200 tools"] = await startContender("ours", { BENCH_TOOLS: "200" });
    for (const [load, [request, expected]] of Object.entries(LOADS)) {
      const rounds = await cpuPerRequest(servers, request, expected);
      const ms = (name) => median(rounds.map((round) => round[name])).toFixed(2);
      console.log(
        `ms of CPU for a ${load}:`,
        Object.keys(servers)
          .map((name) => `${name} ${ms(name)}`)
          .join("; "),
      );
      for (const [ours, peer, label] of COMPARISONS) {
        const ratios = rounds.map((round) => round[ours] / round[peer]);
        report(`${load}, ${label} against ${peer}'s; ${rangeOf(ratios)}`, median(ratios), {
          most: 1,
        });
      }
    }
  } finally {
    for (const server of Object.values(servers)) await server.stop();
  }
}

const STARTS = { stock: "stock-two", "mcp-use": "mcp-use", ours: "shipped" };

/** From starting the process to the first answer, by default with the server as it is shipped. */
export async function startUp(report, starts = STARTS) {
  await buildContenders(...Object.values(starts));
  const request = echo(2026);
  const times = Object.fromEntries(Object.keys(starts).map((name) => [name, []]));
  for (let round = 0; round < 31; round++) {
    for (const [name, app] of Object.entries(starts)) {
      const port = await freePort();
      const started = performance.now();
      const server = launch(`bench-${app}`, port, SETTINGS, "ignore");
      let response: Response;
      for (let tries = 0; !response && tries < 2000; tries++) {
        response = await fetch(server.url, request).catch(() => sleep(5));
      }
      const answer = await response?.text();
      times[name].push(performance.now() - started);
      await server.stop();
      if (!answer?.includes("Tool echo")) throw new Error(`${name} answered ${answer}`);
    }
  }
  for (const peer of Object.keys(starts).filter((name) => name !== "ours")) {
    const [a, b] = ["ours", peer].map((name) => Math.round(median(times[name])));
    const ratio = median(times.ours.map((ms, round) => ms / times[peer][round]));
    report(`start to first echo, ours against ${peer}'s: ${a} ms and ${b} ms`, ratio, {
      most: 1.05,
    });
  }
}

/** The template with the package installed, against the last release's template. */
export async function release(report) {
  await buildContenders("installed", "release");
  const servers = {};
  try {
    // Two of each, which evens out the luck of a single process.
    for (const copy of [1, 2]) {
      servers[`ours${copy}`] = await startContender("installed");
      servers[`release${copy}`] = await startContender("release");
    }
    for (const load of ["call 2026", "call 2025"]) {
      const rounds = await cpuPerRequest(servers, ...LOADS[load]);
      const ratios = rounds.map((ms) => (ms.ours1 + ms.ours2) / (ms.release1 + ms.release2));
      report(`${load}, our CPU against ${RELEASE}'s; ${rangeOf(ratios)}`, median(ratios), {
        most: 1.05,
      });
    }
  } finally {
    for (const server of Object.values(servers)) await server.stop();
  }
  await startUp(report, { ours: "installed", [RELEASE]: "release" });
}
