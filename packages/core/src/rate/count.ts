import { configuredOrigin, env } from "../env/index.ts";
import { memoryCounter, type Usage } from "./memory.ts";
import type { SharedCounter } from "./redis.ts";

type Counters = { local: ReturnType<typeof memoryCounter>; shared?: Promise<SharedCounter> };

// Next may load this module once for each route, and all routes must draw on one budget.
const store = globalThis as { mcpRateCounters?: Counters };

/** Adds to a caller's count: in Redis where that is set and answers, else in this process. */
export async function count(server: string, caller: string, messages: number): Promise<Usage> {
  store.mcpRateCounters ??= { local: memoryCounter() };
  const counters = store.mcpRateCounters;
  // Counted here either way, so that losing Redis does not hand out a fresh budget.
  const local = counters.local(caller, messages);
  if (env().hasBadRedis) return local;
  const { REDIS_URL: url, MCP_RATE_LIMIT: limit } = env();
  if (!url) return local;
  // Other apps, and this one's previews, may use the same Redis.
  const prefix = ["mcp-rate", server, configuredOrigin(), env().VERCEL_ENV].join(":");
  counters.shared ??= import("./redis.ts").then(({ redisCounter }) =>
    redisCounter(url, prefix, limit),
  );
  return (await (await counters.shared)(caller, messages)) ?? local;
}
