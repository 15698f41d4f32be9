import { Redis } from "ioredis";
import { RateLimiterRedis, RateLimiterRes } from "rate-limiter-flexible";
import { log } from "../log.ts";
import { withTimeout } from "../with-timeout.ts";
import { type Usage, WINDOW_MS } from "./memory.ts";

export type SharedCounter = (caller: string, messages: number) => Promise<Usage | undefined>;

const WAIT_MS = 800;

/** Counts across instances. The counter returns undefined while Redis is unavailable. */
export function redisCounter(url: string, keyPrefix: string, limit: number): SharedCounter {
  // The first commands wait for the connection, so the count is exact from a cold start.
  const redis = new Redis(url, {
    // Drops a connection that has gone silent, which TCP would keep for minutes.
    socketTimeout: 5000,
    retryStrategy: () => 500,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    // Otherwise ioredis would relax its timeouts after a maintenance notification.
    maintNotifications: "disabled",
    // After a failover, the same address leads to the new primary.
    reconnectOnError: (error) => error.message.includes("READONLY"),
  });
  let reason: string | undefined;
  redis.on("error", (error) => {
    reason = codeOf(error);
  });
  const limiter = new RateLimiterRedis({
    storeClient: redis,
    keyPrefix,
    points: limit,
    // A caller who is over the limit is rejected from memory, which costs no more Redis commands.
    inMemoryBlockOnConsumed: limit + 1,
    duration: WINDOW_MS / 1000,
  });

  let isDown = false;
  // The probe is a write, because a Redis that is full or read-only still answers PING.
  const probe = (): void => {
    withTimeout(WAIT_MS, limiter.penalty("probe")).then(
      () => {
        isDown = false;
        reason = undefined;
        log("info", { message: "Redis is back. The rate limit is shared again." });
      },
      () => setTimeout(probe, 500).unref(),
    );
  };

  return async (caller, messages) => {
    if (isDown) return undefined;
    try {
      const { consumedPoints, msBeforeNext } = await withTimeout(
        WAIT_MS,
        limiter.consume(caller, messages),
      );
      return { used: consumedPoints, resetMs: msBeforeNext };
    } catch (rejection) {
      if (rejection instanceof RateLimiterRes)
        return { used: limit + 1, resetMs: rejection.msBeforeNext };
      if (isDown) return undefined;
      isDown = true;
      const message =
        "Redis is not answering. Each instance keeps its own rate limit until it does.";
      log("warn", { message, reason: reason ?? codeOf(rejection as Error) });
      probe();
      return undefined;
    }
  };
}

/**
 * Returns only the error code, such as ECONNREFUSED or OOM, because the message may show the URL.
 */
function codeOf({ code, message }: NodeJS.ErrnoException): string | undefined {
  // Inside a script, Redis reports an ACL denial without an error code.
  if (/\bACL\b|user executing the script/.test(message)) return "NOPERM";
  return code ?? /^[A-Z]{3,}/.exec(message)?.[0];
}
