/** Waits for work that cannot be aborted, but only so long. */
export async function within<T>(ms: number, work: T): Promise<Awaited<T>> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer came within ${ms / 1000} s.`)), ms);
  });
  return await Promise.race([work, late]).finally(() => clearTimeout(timer));
}
