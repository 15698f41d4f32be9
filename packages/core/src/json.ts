/** Validators and `JSON.stringify` recurse, so deeper nesting would overflow the stack. */
export const MAX_DEPTH = 64;
/** Keys, objects and arrays. A million fit in a body, and would hold up every caller for seconds. */
export const MAX_PARTS = 200_000;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** How deep a text of JSON nests and how many parts it has, without the cost of parsing it. */
export function measure(json: string): { depth: number; parts: number } {
  let [open, depth, parts, isInString] = [0, 0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const mark = json[at];
    if (mark === "\\") at++;
    else if (mark === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (mark === "}" || mark === "]") open--;
    else if (mark === ":" || mark === "{" || mark === "[") {
      parts++;
      if (mark !== ":") depth = Math.max(depth, ++open);
    }
  }
  return { depth, parts };
}

/** How many values an array or object holds, at any depth. The count stops once it is over `most`. */
export function countValues(value: unknown, most: number): number {
  if (typeof value !== "object" || value === null) return 0;
  let count = 0;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    count += 1 + countValues(item, most - count);
    if (count > most) break;
  }
  return count;
}

/** The value that the text spells in JSON, or else the text itself. */
export function parseOrKeep(text: string): unknown {
  const { depth, parts } = measure(text);
  try {
    return depth > MAX_DEPTH || parts > MAX_PARTS ? text : JSON.parse(text);
  } catch {
    return text;
  }
}

/** A copy as JSON carries it: a date as ISO text, and half an emoji as U+FFFD. */
export function toJsonValue<T>(value: T): T {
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
