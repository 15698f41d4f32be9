import { once } from "node:events";
import type { Redis } from "ioredis";
import { withTimeout } from "../with-timeout.ts";
import type { Store } from "./types.ts";

/** Checks the record count and writes atomically. A limit of 0 means no limit. */
const WRITE = `
  local id, record, most, keep = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
  if most > 0 and redis.call("HLEN", KEYS[1]) >= most then return 0 end
  redis.call("HSET", KEYS[1], id, record)
  if keep ~= "0" then redis.call("PEXPIRE", KEYS[1], keep) end
  return 1`;

const TIMEOUT_MS = 3000;

export function redisStore(url: string, key: string, keepMs = 0): Store {
  const send = <T>(command: (redis: Redis) => Promise<T>): Promise<T> => sendTo(url, command);
  return {
    ids: () => send((redis) => redis.hkeys(key)),
    read: (id) => send((redis) => redis.hget(key, id)),
    readMany: (ids) => send((redis) => redis.hmget(key, ...ids)),
    readAll: () => send((redis) => redis.hvals(key)),
    write: async (id, record, limit = 0) =>
      (await send((redis) => redis.eval(WRITE, 1, key, id, record, limit, keepMs))) === 1,
    update: (id, record) => send((redis) => redis.hset(key, id, record)),
    async writeOnce(id, record) {
      const isFirst = (await send((redis) => redis.hsetnx(key, id, record))) === 1;
      if (keepMs > 0) await send((redis) => redis.pexpire(key, keepMs));
      return isFirst;
    },
    async clockOffset() {
      const [seconds, microseconds] = await send((redis) => redis.time());
      return Math.round(Number(seconds) * 1000 + Number(microseconds) / 1000 - Date.now());
    },
    remove: (id) => send((redis) => redis.hdel(key, id)),
  };
}

let connection: Promise<Redis> | undefined;

async function connect(url: string): Promise<Redis> {
  const { Redis } = await import("ioredis");
  const redis = new Redis(url, {
    // Otherwise a queued command could be sent after its caller was told that it failed.
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    retryStrategy: () => 500,
    // After a failover, the same address leads to the new primary.
    reconnectOnError: (error) => error.message.includes("READONLY"),
  });
  return redis.on("error", () => {}).setMaxListeners(0);
}

/**
 * Uses `withTimeout` in place of ioredis's own timeouts. After the event loop has been blocked,
 * those fire before the reply is read, and report a stored write as failed.
 */
async function sendTo<T>(url: string, command: (redis: Redis) => Promise<T>): Promise<T> {
  connection ??= connect(url);
  const redis = await connection;
  async function wait<R>(reply: Promise<R>): Promise<R> {
    const { stream } = redis;
    let isPending = true;
    try {
      return await withTimeout(
        TIMEOUT_MS,
        reply.finally(() => {
          isPending = false;
        }),
      );
    } finally {
      // TCP would keep a silent connection for minutes. ioredis reconnects once it is closed.
      if (isPending) stream?.destroy();
    }
  }
  if (redis.status !== "ready") {
    const waiting = new AbortController();
    await wait(once(redis, "ready", { signal: waiting.signal })).finally(() => waiting.abort());
  }
  return wait(command(redis));
}
