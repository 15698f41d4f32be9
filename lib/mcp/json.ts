export const MAX_DEPTH = 64;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Validators and `JSON.stringify` recurse, so deep nesting would overflow the stack. */
export function isTooDeep(value: unknown, room = MAX_DEPTH): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((item) => isTooDeep(item, room - 1));
}

/** The value that the text spells in JSON, or else the text itself. */
export function parseOrKeep(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return isTooDeep(value) ? text : value;
  } catch {
    return text;
  }
}

/** A copy as JSON carries it: a date as ISO text, and half an emoji as U+FFFD. */
export function sendable<T>(value: T): T {
  const copy = toJson(value, []);
  if (copy === undefined) throw new Error("The handler returned nothing. Return text or JSON.");
  return copy as T;
}

/** Throws where `JSON.stringify` would write `null` or `{}` without a word. */
function toJson(source: unknown, path: (string | number)[]): unknown {
  const refuse = (what: unknown): never => {
    const place = ["result", ...path.slice(0, 20)].join(".");
    throw new Error(`The result holds ${what}, which JSON cannot carry, at ${place}.`);
  };
  const inside = (item: unknown, key: string | number): unknown => {
    path.push(key);
    const copy = toJson(item, path);
    path.pop();
    return copy;
  };
  if (source instanceof Date && Number.isNaN(source.getTime())) refuse("an invalid Date");
  const own = source as { toJSON?: unknown } | null | undefined;
  const value = typeof own?.toJSON === "function" ? own.toJSON() : source;
  if (typeof value === "string") return value.toWellFormed();
  if (typeof value === "number") return Number.isFinite(value) ? value : refuse(value);
  if (typeof value === "boolean" || value === null) return value;
  if (["undefined", "function", "symbol"].includes(typeof value)) return undefined;
  if (path.length > 500) refuse("a circle");
  if (Array.isArray(value)) return Array.from(value, (item, index) => inside(item, index) ?? null);
  // Whatever keeps its content outside its own fields has a tag: Map, Blob, Promise, BigInt…
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const isLiteral = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (tag !== "Object" && !isLiteral) refuse(`a ${tag}`);
  const entries = Object.entries(value).map(([key, item]) => [key, inside(item, key)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}
