const TICK_MS = 50;

/**
 * Waits for work that cannot be aborted, but only so long. The time is counted in ticks, which a
 * busy process stretches: one long timer would ring before an answer that had come was read.
 */
export async function withTimeout<T>(ms: number, work: T): Promise<Awaited<T>> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    let waited = 0;
    timer = setInterval(() => {
      waited += TICK_MS;
      if (waited >= ms) reject(new Error(`No answer came within ${ms / 1000} s.`));
    }, TICK_MS);
  });
  return await Promise.race([work, late]).finally(() => clearInterval(timer));
}
