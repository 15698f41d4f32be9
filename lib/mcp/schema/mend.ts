// Reads arguments as models send them. One rule: of all the ways to read a value, take the one that
// needs the least mending. So a value that fits the schema is never changed.
import { isRecord, MAX_DEPTH, MAX_PARTS, measure } from "../json";
import { quote } from "../text";
import { contradicts, fromText, isOfType, keepsRules, type Option, toOption } from "./fits";
import { branches, type JsonSchema } from "./json-schema";
import type { Checked, Issue, Schema } from "./read";

/** What clients add to the arguments by themselves, where the model cannot leave it out. */
const CLIENT_KEYS = ["toolCallId", "sessionId", "action", "chatInput", "_meta"];
/** Each of these outweighs any number of the one before. */
const [MENDED, UNKNOWN_KEY, MISFIT] = [1, 1e7, 1e11];
/** Validators take seconds to describe a million faults, so they are first shown this many. */
const MAX_FAULTS = 1000;

interface Reading {
  value: unknown;
  cost: number;
  faults: number;
  unknownKey?: { path: PropertyKey[]; valid: object };
}

interface Walk {
  maxFaults: number;
  optionsOf(schema: JsonSchema): Option[];
  parse(text: string): unknown;
  /** What each union made of each value, so that nested unions read nothing twice. */
  seen(union: JsonSchema): Map<unknown, Reading>;
  /** An object's optional keys that are `""` or `null`. */
  blanks(object: unknown): Set<unknown>;
}

const ANY: JsonSchema = {};

export async function mendAndCheck(
  sent: unknown,
  schema: Schema,
  maxFaults = MAX_FAULTS,
): Promise<Checked> {
  const parse = remember(fromText);
  let room = MAX_PARTS;
  const walk: Walk = {
    maxFaults,
    optionsOf: remember((part) => branches(part, schema.exact).map(toOption)),
    parse(text) {
      // The body's own limit cannot see inside a text.
      room -= measure(text).parts;
      return room < 0 ? undefined : parse(text);
    },
    seen: remember(() => new Map()),
    blanks: remember(() => new Set()),
  };
  const { value, faults, unknownKey } = read(sent ?? {}, schema.exact, walk, 0);
  if (unknownKey) return { issues: [unknownKeyIssue(unknownKey)] };
  let checked = await schema.check(value);
  // A blank that a rule such as min(1) refuses was meant as "left out".
  const blanks = checked.issues?.filter(({ path }) => {
    const parent = path.slice(0, -1).reduce((part, key) => part?.[key], Object(value));
    return walk.blanks(parent).has(path.at(-1)) && delete parent[path.at(-1) ?? ""];
  });
  if (blanks?.length) checked = await schema.check(value);
  // The library took the part that it was shown, so it must see the whole.
  return faults > maxFaults && !checked.issues ? mendAndCheck(sent, schema, Infinity) : checked;
}

function remember<K, V>(make: (key: K) => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as V);
}

function read(sent: unknown, schema: JsonSchema, walk: Walk, depth: number): Reading {
  const all = walk.optionsOf(schema);
  const isScalar = typeof sent !== "object" || sent === null;
  for (const option of isScalar ? all : []) {
    if (isOfType(sent, option) && keepsRules(sent, option))
      return { value: sent, cost: 0, faults: 0 };
  }
  const options = all.filter((option) => isOfType(sent, option));
  if (options.length === 0) {
    const parsed = typeof sent === "string" && depth < MAX_DEPTH ? walk.parse(sent) : undefined;
    const fits = parsed !== undefined && all.some((to) => isOfType(parsed, to));
    if (!fits) return { value: sent, cost: MISFIT, faults: 1 };
    const reading = read(parsed, schema, walk, depth);
    return { ...reading, cost: reading.cost + MENDED };
  }
  if (isScalar || options.some(({ type }) => !type))
    return { value: sent, cost: 0, faults: isScalar ? 1 : 0 };
  const seen = options.length > 1 ? walk.seen(schema) : undefined;
  const known = seen?.get(sent);
  if (known) return known;
  // A constant such as `kind: "circle"` says which branch is meant.
  const meant = seen && options.filter((option) => !contradicts(sent, option));
  const best = (meant?.length ? meant : options)
    .map((option) =>
      isRecord(sent)
        ? readObject(sent, option, walk, depth)
        : readArray(sent as unknown[], option, walk, depth),
    )
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  seen?.set(sent, best);
  return best;
}

function readArray(sent: unknown[], array: JsonSchema, walk: Walk, depth: number): Reading {
  const value: unknown[] = [];
  const whole: Reading = { value, cost: 0, faults: 0 };
  for (let index = 0; index < sent.length && whole.faults <= walk.maxFaults; index++) {
    const schema = array.prefixItems?.[index] ?? array.items ?? ANY;
    value.push(add(whole, index, read(sent[index], schema, walk, depth + 1)));
  }
  return whole;
}

function readObject(
  sent: Record<string, unknown>,
  { properties = {}, required = [], additionalProperties, patternProperties }: JsonSchema,
  walk: Walk,
  depth: number,
): Reading {
  const value: Record<string, unknown> = {};
  const missing = required.filter((key) => !Object.hasOwn(sent, key)).length;
  const whole: Reading = { value, cost: missing * MISFIT, faults: missing };
  const others = patternProperties ? ANY : (additionalProperties ?? ANY);
  for (const key of Object.keys(sent)) {
    const [item, isDeclared] = [sent[key], Object.hasOwn(properties, key)];
    if (!isDeclared && whole.faults > walk.maxFaults) continue;
    if (!isDeclared && others === false) {
      const isPlaceholder = key === "random_string" && Object.keys(properties).length === 0;
      const unknownKey = { path: [], valid: properties };
      if (depth === 0 && (CLIENT_KEYS.includes(key) || isPlaceholder)) whole.cost += MENDED;
      else add(whole, key, { value: item, cost: UNKNOWN_KEY, faults: 1, unknownKey });
      continue;
    }
    const part = read(item, (isDeclared ? properties[key] : others) as JsonSchema, walk, depth + 1);
    const isBlank = isDeclared && !required.includes(key) && (item === "" || item === null);
    if (isBlank) walk.blanks(value).add(key);
    if (isBlank && part.cost > 0) whole.cost += MENDED;
    else if (key !== "__proto__") value[key] = add(whole, key, part);
  }
  return whole;
}

function add(whole: Reading, key: PropertyKey, part: Reading): unknown {
  const { cost, faults, unknownKey } = part;
  whole.cost += cost;
  whole.faults += faults;
  whole.unknownKey ??= unknownKey && { ...unknownKey, path: [key, ...unknownKey.path] };
  return part.value;
}

function unknownKeyIssue({ path, valid }: NonNullable<Reading["unknownKey"]>): Issue {
  const keys = Object.keys(valid).join(", ");
  const hint = keys ? `The valid keys are: ${keys}.` : "No keys are expected here.";
  return { path, message: `unknown key ${quote(path.join("."))}`, hint };
}
