/** Validators and `JSON.stringify` recurse, so deeper nesting would overflow the stack. */
export const MAX_DEPTH = 64;
/**
 * The limit on keys, objects and arrays. A body could hold a million, which would block every
 * request for seconds.
 */
export const MAX_PARTS = 200_000;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Measures the depth of JSON text and counts its keys, objects and arrays, without parsing it. */
export function measure(json: string): { depth: number; parts: number } {
  let [open, depth, parts, isInString] = [0, 0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const char = json[at];
    if (char === "\\") at++;
    else if (char === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (char === "}" || char === "]") open--;
    else if (char === ":" || char === "{" || char === "[") {
      parts++;
      if (char !== ":") depth = Math.max(depth, ++open);
    }
  }
  return { depth, parts };
}

/** Counts the values in an array or object, at any depth. Stops once the count exceeds `limit`. */
export function countValues(value: unknown, limit: number): number {
  if (typeof value !== "object" || value === null) return 0;
  let count = 0;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    count += 1 + countValues(item, limit - count);
    if (count > limit) break;
  }
  return count;
}

/** Parses JSON text. Returns the text unchanged if it is invalid or exceeds the size limits. */
export function parseOrKeep(text: string): unknown {
  const { depth, parts } = measure(text);
  try {
    return depth > MAX_DEPTH || parts > MAX_PARTS ? text : JSON.parse(text);
  } catch {
    return text;
  }
}

/** Returns a JSON-safe copy, in which a date is an ISO string and a lone surrogate is U+FFFD. */
export function toJsonValue<T>(value: T): T {
  const copy = toJson(value, []);
  if (copy === undefined) throw new Error("The handler returned nothing. Return text or JSON.");
  return copy as T;
}

/** Throws for values that `JSON.stringify` would silently write as `null` or `{}`. */
function toJson(source: unknown, path: (string | number)[]): unknown {
  const reject = (what: unknown): never => {
    const location = ["result", ...path.slice(0, 20)].join(".");
    throw new Error(`The result holds ${what}, which JSON cannot carry, at ${location}.`);
  };
  const convertChild = (item: unknown, key: string | number): unknown => {
    path.push(key);
    const copy = toJson(item, path);
    path.pop();
    return copy;
  };
  if (source instanceof Date && Number.isNaN(source.getTime())) reject("an invalid Date");
  const serializable = source as { toJSON?: unknown } | null | undefined;
  const value = typeof serializable?.toJSON === "function" ? serializable.toJSON() : source;
  if (typeof value === "string") return value.toWellFormed();
  if (typeof value === "number") return Number.isFinite(value) ? value : reject(value);
  if (typeof value === "boolean" || value === null) return value;
  if (["undefined", "function", "symbol"].includes(typeof value)) return undefined;
  if (path.length > 500) reject("a circle");
  if (Array.isArray(value))
    return Array.from(value, (item, index) => convertChild(item, index) ?? null);
  // An object whose content is not in its own fields, such as a Map, Blob or Promise, has its own
  // tag.
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const isLiteral = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (tag !== "Object" && !isLiteral) reject(`a ${tag}`);
  const entries = Object.entries(value).map(([key, item]) => [key, convertChild(item, key)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}
