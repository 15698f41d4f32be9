import { Redis } from "ioredis";
import { RateLimiterRedis, RateLimiterRes } from "rate-limiter-flexible";
import { log } from "../log.ts";
import { withTimeout } from "../with-timeout.ts";
import { type Usage, WINDOW_MS } from "./memory.ts";

export type SharedCounter = (caller: string, messages: number) => Promise<Usage | undefined>;

const WAIT_MS = 800;

/** Counts across instances. Gives undefined while Redis does not answer. */
export function redisCounter(url: string, keyPrefix: string, limit: number): SharedCounter {
  // The first commands wait for the connection, so the count is exact from a cold start.
  const redis = new Redis(url, {
    // Drops a connection that has gone silent, which TCP would keep for minutes.
    socketTimeout: 5000,
    retryStrategy: () => 500,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    // After a notice of maintenance, ioredis would put up with a longer silence.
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
    // A caller who is over the limit is refused from memory, and costs no more commands.
    inMemoryBlockOnConsumed: limit + 1,
    duration: WINDOW_MS / 1000,
  });

  let down = false;
  // A write, because a Redis that is full or read-only still answers PING.
  const probe = (): void => {
    withTimeout(WAIT_MS, limiter.penalty("probe")).then(
      () => {
        down = false;
        reason = undefined;
        log("info", { message: "Redis is back. The rate limit is shared again." });
      },
      () => setTimeout(probe, 500).unref(),
    );
  };

  return async (caller, messages) => {
    if (down) return undefined;
    try {
      const { consumedPoints, msBeforeNext } = await withTimeout(
        WAIT_MS,
        limiter.consume(caller, messages),
      );
      return { used: consumedPoints, resetMs: msBeforeNext };
    } catch (refusal) {
      if (refusal instanceof RateLimiterRes)
        return { used: limit + 1, resetMs: refusal.msBeforeNext };
      if (down) return undefined;
      down = true;
      const message =
        "Redis is not answering. Each instance keeps its own rate limit until it does.";
      log("warn", { message, reason: reason ?? codeOf(refusal as Error) });
      probe();
      return undefined;
    }
  };
}

/** Only the code, such as ECONNREFUSED, NOPERM or OOM: the rest may show the URL. */
function codeOf({ code, message }: NodeJS.ErrnoException): string | undefined {
  // Inside a script, Redis refuses by ACL in words alone.
  if (/\bACL\b|user executing the script/.test(message)) return "NOPERM";
  return code ?? /^[A-Z]{3,}/.exec(message)?.[0];
}
