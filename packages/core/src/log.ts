import { splitList } from "./env/values.ts";
import { clip, redact } from "./text.ts";

// Next loads this module once for each route, and the process needs one listener.
const store = globalThis as {
  mcpLog?: { held: string[]; secrets: Set<string>; warned: Set<string> };
};
if (!store.mcpLog) process.on("exit", flush);
store.mcpLog ??= { held: [], secrets: new Set(), warned: new Set() };
const { held, secrets, warned } = store.mcpLog;

/** Writes one line of JSON. A thrown value in `error` becomes its stack, less secrets and `token`. */
export function log(
  level: "info" | "warn" | "error",
  fields: Record<string, unknown>,
  token?: string,
): void {
  const error = fields.error === undefined ? undefined : describeError(fields.error, token);
  const line = JSON.stringify({ time: new Date().toISOString(), level, ...fields, error });
  // Routine lines share one write in each turn of the event loop, because writes are slow.
  // Not on Vercel, which files a write under the request that made it.
  if (level !== "info" || process.env.VERCEL) {
    flush();
    console[level](line);
  } else if (held.push(line) === 1) setImmediate(flush);
}

function flush(): void {
  if (held.length > 0) console.info(held.splice(0).join("\n"));
}

export function warnOnce(message: string): void {
  if (!warned.has(message)) log("warn", { message });
  if (warned.size < 1000) warned.add(message);
}

/** Has a value hidden from now on, also where it is part of a URL or of JSON. */
export function keepSecret(value: string): string {
  const query = new URLSearchParams({ q: value }).toString().slice(2);
  const forms = [value, encodeURIComponent(value), query, JSON.stringify(value).slice(1, -1)];
  if (value.length >= 4) for (const form of forms) secrets.add(form);
  return value;
}

/** Hides `token`, whatever `secret` has read, and any variable that is named as a secret. */
export function hideSecrets(text: string, token?: string): string {
  const named = Object.entries(process.env)
    .filter(([name]) => /KEY|SECRET|TOKEN|PASSWORD/i.test(name))
    .flatMap(([, value = ""]) => splitList(value).filter((secret) => secret.length >= 8));
  return redact(text, [token, ...secrets, ...named]);
}

/** Hides only what `secret` has read, for a text that its author meant the caller to see. */
export function hideReadSecrets(text: string): string {
  return secrets.size > 0 ? redact(text, [...secrets]) : text;
}

/** A thrown value's stack and causes, with no secrets. */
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
  return clip(hideSecrets(parts.join("\nCaused by: "), token), 4000);
}
