import { configuredOrigin, env } from "../env/index.ts";
import { memoryCounter, type Usage } from "./memory.ts";
import type { SharedCounter } from "./redis.ts";

type Counters = { local: ReturnType<typeof memoryCounter>; shared?: Promise<SharedCounter> };

// Next may load this module once per route, and all routes must share the same counters.
const store = globalThis as { mcpRateCounters?: Counters };

/** Adds to a caller's count. It uses Redis if that is configured and reachable, or else memory. */
export async function count(server: string, caller: string, messages: number): Promise<Usage> {
  store.mcpRateCounters ??= { local: memoryCounter() };
  const counters = store.mcpRateCounters;
  // Always count locally too, so that a Redis outage does not reset the caller's count.
  const local = counters.local(caller, messages);
  if (env().hasBadRedis) return local;
  const { REDIS_URL: url, MCP_RATE_LIMIT: limit } = env();
  if (!url) return local;
  // Other apps, and this app's preview deployments, may use the same Redis.
  const prefix = ["mcp-rate", server, configuredOrigin(), env().VERCEL_ENV].join(":");
  counters.shared ??= import("./redis.ts").then(({ redisCounter }) =>
    redisCounter(url, prefix, limit),
  );
  return (await (await counters.shared)(caller, messages)) ?? local;
}
