import { once } from "node:events";
import type { Redis } from "ioredis";
import type { Store } from "./types";

/** Counts and writes in one step. A limit of 0 is none. */
const WRITE = `
  local id, record, most, keep = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
  if most > 0 and redis.call("HLEN", KEYS[1]) >= most then return 0 end
  redis.call("HSET", KEYS[1], id, record)
  if keep ~= "0" then redis.call("PEXPIRE", KEYS[1], keep) end
  return 1`;

export function redisStore(url: string, key: string, keepMs = 0): Store {
  return {
    ids: async () => (await ready(url)).hkeys(key),
    read: async (id) => (await ready(url)).hget(key, id),
    readMany: async (ids) => (await ready(url)).hmget(key, ...ids),
    readAll: async () => (await ready(url)).hvals(key),
    write: async (id, record, most = 0) =>
      (await (await ready(url)).eval(WRITE, 1, key, id, record, most, keepMs)) === 1,
    update: async (id, record) => (await ready(url)).hset(key, id, record),
    async writeOnce(id, record) {
      const redis = await ready(url);
      const isFirst = (await redis.hsetnx(key, id, record)) === 1;
      if (keepMs > 0) await redis.pexpire(key, keepMs);
      return isFirst;
    },
    async clockOffset() {
      const [seconds, microseconds] = await (await ready(url)).time();
      return Math.round(Number(seconds) * 1000 + Number(microseconds) / 1000 - Date.now());
    },
    remove: async (id) => (await ready(url)).hdel(key, id),
  };
}

let connection: Promise<Redis> | undefined;

/** Waits for the connection here, because a command in ioredis's queue is sent after it has failed. */
async function ready(url: string): Promise<Redis> {
  connection ??= import("ioredis").then(({ Redis }) =>
    new Redis(url, {
      enableOfflineQueue: false,
      commandTimeout: 3000,
      socketTimeout: 5000,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      retryStrategy: () => 500,
      // After a failover, the same address leads to the new primary.
      reconnectOnError: (error) => error.message.includes("READONLY"),
    })
      .on("error", () => {})
      .setMaxListeners(0),
  );
  const redis = await connection;
  if (redis.status !== "ready") await once(redis, "ready", { signal: AbortSignal.timeout(3000) });
  return redis;
}
