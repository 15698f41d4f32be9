import { spawn } from "node:child_process";
import { once } from "node:events";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { KEY, postInit, rpc } from "./support/app";
import { bearer } from "./support/issuer";
import { freePort, start } from "./support/production";
import { findProgram } from "./support/programs";

const REDIS = findProgram(
  ["redis-server"],
  "They need Redis: apt-get install redis-server, or brew install redis.",
);
const PASSWORD = "redis-password";

async function startRedis(port) {
  const child = spawn(REDIS, [
    "--port",
    String(port),
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
  ]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (line) => line.includes("Ready to accept") && resolve());
    child.on("exit", reject);
  });
  return child;
}

async function startPair(port, limit) {
  const settings = {
    REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
    MCP_RATE_LIMIT: String(limit),
    MCP_API_KEY: `${KEY},${KEY}2`,
  };
  const pair = [await start("fixture", settings), await start("fixture", settings)];
  for (const { stop } of pair) onTestFinished(stop);
  return pair;
}

async function ping({ url }, key = KEY) {
  const response = await fetch(url, postInit(rpc("ping"), bearer(key)));
  await response.text();
  return response.status;
}

async function stored(port) {
  const redis = new Redis({ port, host: "127.0.0.1", password: PASSWORD });
  const entries = await Promise.all(
    (await redis.keys("*")).map(async (key) => [key, Number(await redis.get(key))]),
  );
  redis.disconnect();
  return Object.fromEntries(entries);
}

describe.skipIf(!REDIS)("two instances and one Redis", () => {
  test("admit exactly the limit between them from a cold start, and store no key", async () => {
    const port = await freePort();
    await startRedis(port);
    const pair = await startPair(port, 25);
    const statuses = await Promise.all(Array.from({ length: 60 }, (_, i) => ping(pair[i % 2])));
    expect(statuses.toSorted()).toEqual([...Array(25).fill(200), ...Array(35).fill(429)]);
    expect(Object.keys(await stored(port))).toEqual([
      expect.stringMatching(/^mcp-rate:key:[\da-f]{12}$/),
    ]);
  });

  test("each keep the limit themselves when Redis was never there", async () => {
    const [instance] = await startPair(await freePort(), 2);
    expect([await ping(instance), await ping(instance), await ping(instance)]).toEqual([
      200, 200, 429,
    ]);
  });

  test("fail no request while Redis is frozen, stopped and restarted, and then share again", async () => {
    const port = await freePort();
    const redis = await startRedis(port);
    const pair = await startPair(port, 1_000_000);
    const statuses = [];
    let loading = true;
    const load = [...pair, ...pair].map(async (instance) => {
      while (loading && statuses.length < 100_000)
        statuses.push(await ping(instance).catch(String));
    });
    const logged = (words) =>
      pair.map(({ logs }) => logs().filter(({ message }) => message?.includes(words)).length);
    const stage = async (warnings, recoveries) => {
      await expect
        .poll(() => [logged("not answering"), logged("is back")])
        .toEqual([
          [warnings, warnings],
          [recoveries, recoveries],
        ]);
      const served = statuses.length;
      await expect.poll(() => statuses.length).toBeGreaterThan(served + 100);
    };
    try {
      await stage(0, 0);
      redis.kill("SIGSTOP");
      await stage(1, 0);
      redis.kill("SIGCONT");
      await stage(1, 1);
      redis.kill("SIGKILL");
      await once(redis, "exit");
      await stage(2, 1);
      await startRedis(port);
      await stage(2, 2);
    } finally {
      loading = false;
      await Promise.all(load);
    }
    expect(new Set(statuses)).toEqual(new Set([200]));

    const before = await stored(port);
    for (const instance of pair) await ping(instance, `${KEY}2`);
    expect(
      Object.entries(await stored(port))
        .filter(([key]) => !(key in before))
        .map(([, used]) => used),
    ).toEqual([2]);
    expect(pair[0].output).not.toContain(PASSWORD);
  });
});
