export const WINDOW_MS = 60_000;

/** How many messages a caller has sent in its current minute, and how soon that minute ends. */
export interface Usage {
  used: number;
  resetMs: number;
}

/** Counts in memory. Beyond `capacity` callers it evicts the oldest, so memory use is bounded. */
export function memoryCounter(capacity = 50_000): (caller: string, messages: number) => Usage {
  // A Map keeps insertion order, so the windows that end first come first.
  const windows = new Map<string, { used: number; ends: number }>();
  return (caller, messages) => {
    const now = Date.now();
    let window = windows.get(caller);
    if (!window || window.ends <= now) {
      windows.delete(caller);
      for (const [oldest, { ends }] of windows) {
        if (ends > now && windows.size < capacity) break;
        windows.delete(oldest);
      }
      window = { used: 0, ends: now + WINDOW_MS };
      windows.set(caller, window);
    }
    window.used += messages;
    return { used: window.used, resetMs: window.ends - now };
  };
}
