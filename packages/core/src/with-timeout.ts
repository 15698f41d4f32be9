const TICK_MS = 50;

/**
 * Waits up to `ms` for work that cannot be aborted. Time is counted in short ticks, which slow down
 * when the process is busy. A single long timer could fire before a reply that had already arrived
 * was read.
 */
export async function withTimeout<T>(ms: number, work: T): Promise<Awaited<T>> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_resolve, reject) => {
    let waited = 0;
    timer = setInterval(() => {
      waited += TICK_MS;
      if (waited >= ms) reject(new Error(`No answer came within ${ms / 1000} s.`));
    }, TICK_MS);
  });
  return await Promise.race([work, timeout]).finally(() => clearInterval(timer));
}
