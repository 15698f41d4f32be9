import { setTimeout as sleep } from "node:timers/promises";
import { freePort, launch } from "../tests/support/production";
import { SETTINGS, startContender } from "./contenders";
import { echo, median, rpcRequest, throughput } from "./load";

const ROUNDS = 7;
const PEERS = ["stock", "schemas-once", "mcp-use"];
const LOADS = {
  "call 2026": [echo(2026), "Tool echo: hello"],
  "call 2025": [echo(2025), "Tool echo: hello"],
  list: [rpcRequest(2026, "tools/list"), "tool_19"],
};

export async function speed(report) {
  const servers = {};
  try {
    for (const name of ["bare", "ours"]) servers[name] = await startContender(name);
    servers["ours, 200 tools"] = await startContender("ours", { BENCH_TOOLS: "200" });
    for (const name of PEERS) servers[name] = await startContender(name);

    const rates = {};
    // Round 0 only warms up. The order turns round each time, so that drift favours nobody.
    for (let round = 0; round <= ROUNDS; round++) {
      const names = Object.keys(servers);
      for (const name of round % 2 ? names : names.reverse()) {
        rates[name] ??= {};
        // V8 drops an idle server's optimised code, so each turn starts with a warm-up of its own.
        for (const measured of [false, round > 0]) {
          for (const [load, [request, expected]] of Object.entries(LOADS)) {
            const rate = await throughput(servers[name].url, request, expected, { duration: 2 });
            if (measured) rates[name][load] = [...(rates[name][load] ?? []), rate];
          }
        }
      }
    }
    const row = (loads) =>
      Object.fromEntries(
        Object.entries(loads).map(([load, all]) => [load, Math.round(median(all))]),
      );
    console.table(Object.fromEntries(Object.keys(servers).map((name) => [name, row(rates[name])])));

    const ratio = (load, name, others) =>
      median(
        rates[name][load].map(
          (rate, round) => rate / Math.max(...others.map((other) => rates[other][load][round])),
        ),
      );
    report("tools/call 2026, of the bare route", ratio("call 2026", "ours", ["bare"]), {
      least: 0.65,
    });
    report("tools/call 2026, of the best peer", ratio("call 2026", "ours", PEERS), { least: 1 });
    report("tools/call 2025, of the bare route", ratio("call 2025", "ours", ["bare"]), {
      least: 0.6,
    });
    report("tools/list, of the bare route", ratio("list", "ours", ["bare"]), { least: 0.55 });
    report("tools/list, of the best peer", ratio("list", "ours", PEERS), { least: 1.7 });
    report(
      "a call with 200 tools, of one with 20",
      ratio("call 2026", "ours, 200 tools", ["ours"]),
      { least: 0.9 },
    );
  } finally {
    for (const server of Object.values(servers)) await server.stop();
  }
}

/** From starting the process to the first answer: the server as shipped, against two stock tools. */
export async function startUp(report) {
  const times = { shipped: [], "stock-two": [] };
  for (let round = 0; round < 21; round++) {
    for (const [name, all] of Object.entries(times)) {
      const port = await freePort();
      const started = performance.now();
      const server = launch(`bench-${name}`, port, SETTINGS, "ignore");
      let response: Response;
      for (let tries = 0; !response && tries < 2000; tries++) {
        response = await fetch(server.url, echo(2026)).catch(() => sleep(5));
      }
      const answer = await response?.text();
      all.push(performance.now() - started);
      await server.stop();
      if (!answer?.includes("Tool echo")) throw new Error(`${name} answered ${answer}`);
    }
  }
  const [ours, stock] = Object.values(times).map((all) => Math.round(median(all)));
  report(`start to first answer, ${ours} ms against ${stock} ms`, ours / stock, { most: 1.15 });
}
