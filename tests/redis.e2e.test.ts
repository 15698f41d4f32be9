import { once } from "node:events";
import { createConnection, createServer } from "node:net";
import { pipeline } from "node:stream";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { KEY, loadApp, postInit, rpc } from "./support/app";
import { bearer } from "./support/issuer";
import { freePort, start } from "./support/production";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

async function startPair(port, limit) {
  const settings = {
    REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
    MCP_RATE_LIMIT: String(limit),
    MCP_API_KEY: `${KEY},${KEY}2`,
  };
  const pair = await Promise.all([start("fixture", settings), start("fixture", settings)]);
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
      expect.stringMatching(/^mcp-rate:fixture:::key:[\da-f]{12}$/),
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

describe.skipIf(!REDIS)("on one Redis", () => {
  const counter = async (port, settings, server = "shop") => {
    await loadApp({
      REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
      MCP_RATE_LIMIT: "2",
      VERCEL_ENV: "",
      NEXT_PUBLIC_APP_URL: "",
      ...settings,
    });
    const { count } = await import("@/packages/core/src/rate/count");
    return async () => (await count(server, "caller", 1)).used;
  };

  test("apps, origins and environments are counted apart", async () => {
    const port = await freePort();
    await startRedis(port);
    const used = [];
    for (const [settings, name] of [
      [{}],
      [{}, "blog"],
      [{ VERCEL_ENV: "preview" }],
      [{ NEXT_PUBLIC_APP_URL: "b.example" }],
      [{}],
    ]) {
      used.push(await (await counter(port, settings, name))());
    }
    expect(used).toEqual([1, 1, 1, 1, 2]);
  });

  test.each([
    [["--maxmemory", "1"], "OOM"],
    [["--user", "default", "on", `>${PASSWORD}`, "~other:*", "+@all"], "NOPERM"],
  ])("when Redis refuses under %j, the log gives the reason", async (options, reason) => {
    const port = await freePort();
    await startRedis(port, ...options);
    const app = await loadApp({ REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}` });
    expect((await app.post(rpc("ping"))).status).toBe(200);
    expect(await app.logs()).toContainEqual(expect.objectContaining({ level: "warn", reason }));
  });

  test("a caller who is over the limit costs no more commands", async () => {
    const port = await freePort();
    await startRedis(port);
    const next = await counter(port, {});
    for (let sent = 0; sent < 20; sent++) expect((await next()) > 2).toBe(sent >= 2);
    expect(Object.values(await stored(port))).toEqual([3]);
  });

  test("an instance that is too busy to read the answer does not blame Redis", async () => {
    const port = await freePort();
    await startRedis(port);
    const { redisCounter } = await import("@/packages/core/src/rate/redis");
    const count = redisCounter(`redis://:${PASSWORD}@127.0.0.1:${port}`, "busy", 10);
    // Once while it connects, and once on the open connection.
    for (const used of [1, 2]) {
      const counting = count("caller", 1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
      expect(await counting).toMatchObject({ used });
    }
  });

  test("a notice of failover does not lengthen the wait", async () => {
    const port = await freePort();
    await startRedis(port);
    // A server sends such notices only to a client that asks for them.
    let sent = "";
    const relay = createServer((client) => {
      client.on("data", (chunk) => {
        sent += chunk;
      });
      pipeline(client, createConnection(port, "127.0.0.1"), client, () => {});
    }).listen(0, "127.0.0.1");
    await once(relay, "listening");
    onTestFinished(() => void relay.close());
    await (await counter(relay.address().port, {}))();
    expect([/caller/.test(sent), /maint_notifications/i.test(sent)]).toEqual([true, false]);
  });
});
