import { splitList } from "./env-values";
import { clip, redact } from "./text";

const held: string[] = [];

/** Writes one line of JSON, so that no value can start a line of its own. */
export function log(level: "info" | "warn" | "error", fields: Record<string, unknown>): void {
  const line = JSON.stringify({ time: new Date().toISOString(), level, ...fields });
  // Routine lines share one write in each turn of the event loop, because writes are slow.
  // Not on Vercel, which files a write under the request that made it.
  if (level !== "info" || process.env.VERCEL) console[level](line);
  else if (held.push(line) === 1) setImmediate(() => console.info(held.splice(0).join("\n")));
}

/** A thrown value's stack and causes, without `token` or any variable that is named as a secret. */
export function describeError(thrown: unknown, token?: string): string {
  const parts: string[] = [];
  for (
    let error = thrown;
    error !== undefined && parts.length < 5;
    error = (error as Error)?.cause
  ) {
    // Only the text: the fields of an HTTP library's error often hold the whole request.
    if (error instanceof Error) parts.push(error.stack ?? error.message);
    else if (typeof error !== "object") parts.push(String(error));
    else parts.push(`Not an Error: ${(error as Error | null)?.message ?? "no message"}`);
  }
  const secrets = Object.entries(process.env)
    .filter(([name]) => /KEY|SECRET|TOKEN|PASSWORD/i.test(name))
    .flatMap(([, value = ""]) => splitList(value).filter((secret) => secret.length >= 8));
  return clip(redact(parts.join("\nCaused by: "), [token, ...secrets]), 4000);
}
