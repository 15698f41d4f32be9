import { splitList } from "./env/values.ts";
import { clip, redact } from "./text.ts";

// Next loads this module once per route, so the state is global and the exit listener is added
// once.
const store = globalThis as {
  mcpLog?: { held: string[]; secrets: Set<string>; warned: Set<string> };
};
if (!store.mcpLog) process.on("exit", flush);
store.mcpLog ??= { held: [], secrets: new Set(), warned: new Set() };
const { held, secrets, warned } = store.mcpLog;

/**
 * Writes one line of JSON to the console. A thrown value in `fields.error` is logged as its stack
 * trace and causes, with known secrets and `token` hidden. Other fields are logged unchanged.
 */
export function log(
  level: "info" | "warn" | "error",
  fields: Record<string, unknown>,
  token?: string,
): void {
  const error = fields.error === undefined ? undefined : describeError(fields.error, token);
  const line = JSON.stringify({ time: new Date().toISOString(), level, ...fields, error });
  // Writes are slow, so info lines are batched into one write per turn of the event loop. Vercel is
  // the exception, because it attributes each write to the request that made it.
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

/** Registers a secret to hide from now on, including its URL-encoded and JSON-escaped forms. */
export function registerSecret(value: string): string {
  const query = new URLSearchParams({ q: value }).toString().slice(2);
  const forms = [value, encodeURIComponent(value), query, JSON.stringify(value).slice(1, -1)];
  if (value.length >= 4) for (const form of forms) secrets.add(form);
  return value;
}

/**
 * Hides `token`, every value that `secret` has read, and variables whose names suggest a secret.
 */
export function hideSecrets(text: string, token?: string): string {
  const named = Object.entries(process.env)
    .filter(([name]) => /KEY|SECRET|TOKEN|PASSWORD/i.test(name))
    .flatMap(([, value = ""]) => splitList(value).filter((secret) => secret.length >= 8));
  return redact(text, [token, ...secrets, ...named]);
}

/** Hides only the values that `secret` has read. It is for text that is meant for the caller. */
export function hideReadSecrets(text: string): string {
  return secrets.size > 0 ? redact(text, [...secrets]) : text;
}

/** Returns the stack trace and causes of a thrown value, with secrets hidden. */
export function describeError(thrown: unknown, token?: string): string {
  const parts: string[] = [];
  for (
    let error = thrown;
    error !== undefined && parts.length < 5;
    error = (error as Error)?.cause
  ) {
    // Log only the text, because the fields of an HTTP library's error often hold the whole
    // request.
    if (error instanceof Error) parts.push(error.stack ?? error.message);
    else if (typeof error !== "object") parts.push(String(error));
    else parts.push(`Not an Error: ${(error as Error | null)?.message ?? "no message"}`);
  }
  return clip(hideSecrets(parts.join("\nCaused by: "), token), 4000);
}
