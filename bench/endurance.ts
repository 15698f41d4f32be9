import { readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { folderOf, ROOT } from "../tests/support/production";
import { startContender } from "./contenders";
import { autocannon, echo, median, putLoad, rpcRequest } from "./load";

async function withOurs(env, work) {
  const server = await startContender("ours", env);
  await work(server).finally(server.stop);
}

/** Sends a call to the tool that waits, and hangs up while it is waiting. */
async function abandonCall(url, era) {
  const { body, ...options } = rpcRequest(era, "tools/call", {
    name: "wait",
    arguments: { message: "" },
  });
  const call = request(url, { ...options, agent: false }).on("error", () => {});
  await new Promise((resolve) => call.end(body, resolve));
  await sleep(60);
  call.destroy();
}

export function heap(report) {
  const folder = folderOf("bench-ours");
  const NODE_OPTIONS = `--expose-gc --require ${JSON.stringify(`${ROOT}bench/heap-probe.cjs`)}`;
  return withOurs({ NODE_OPTIONS }, async ({ url, child }) => {
    const cancelled = () =>
      readFileSync(`${folder}/output.log`, "utf8").split('"outcome":"cancelled"').length;
    const before = cancelled();
    const sizes = [];
    for (const thousands of [10, 90]) {
      for (let block = 0; block < thousands; block++) {
        const era = block % 2 ? 2025 : 2026;
        await putLoad(url, echo(era), "Tool echo", { amount: 900, sampleInt: 50 });
        for (let wave = 0; wave < 10; wave++)
          await Promise.all(Array.from({ length: 10 }, () => abandonCall(url, era)));
      }
      rmSync(`${folder}/heap`, { force: true });
      child.kill("SIGUSR2");
      await sleep(4000);
      sizes.push(Number(readFileSync(`${folder}/heap`, "utf8")) / 1e6);
    }
    const [early, late] = sizes.map((size) => size.toFixed(1));
    report(
      `heap after 100,000 requests (${cancelled() - before} cancelled), ${late} MB against ${early} MB`,
      sizes[1] / sizes[0],
      { most: 1.1 },
    );
  });
}

export function largeBodies(report) {
  return withOurs({}, async ({ url }) => {
    const times = new Map([
      [400_000, []],
      [4_000_000, []],
    ]);
    for (let round = 0; round < 31; round++) {
      for (const [size, all] of times) {
        const init = echo(2026, "x".repeat(size));
        const started = performance.now();
        const answer = await (await fetch(url, init)).text();
        all.push(performance.now() - started);
        if (answer.length < size) throw new Error(`The echo came back short: ${answer}`);
      }
    }
    const [small, large] = [...times.values()].map(median);
    report(
      `echo of 4 MB, ${large.toFixed(0)} ms against ${small.toFixed(0)} ms for 400 kB`,
      large / small,
      { most: 10 },
    );
  });
}

export function manyConnections(report) {
  return withOurs({}, async ({ url }) => {
    let [sent, crossed] = [0, 0];
    // Every request has id 1 and a message of its own.
    const setupRequest = (base, context) => {
      context.message = `<${sent++}>`;
      return { ...base, ...echo(sent % 2 ? 2025 : 2026, context.message) };
    };
    const onResponse = (_status, body, context) => {
      if (!body.includes(`Tool echo: ${context.message}`)) crossed++;
    };
    const result = await autocannon({
      url,
      connections: 200,
      duration: 30,
      requests: [{ setupRequest, onResponse }],
    });
    if (crossed > 0) throw new Error(`${crossed} answers were not the caller's own.`);
    report(
      `errors in ${result.requests.total} calls on 200 connections, none crossed, the slowest ${result.latency.max} ms`,
      result.errors + result.non2xx,
      { most: 0 },
    );
  });
}
