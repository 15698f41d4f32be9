// Compares two JSON Schemas by the keywords that tools publish.
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import { branches, type JsonSchema } from "../schema/json-schema.ts";

const LEAST = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const MOST = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const EXACT = ["pattern", "format", "multipleOf", "uniqueItems"];
const RULES = [...LEAST, ...MOST, ...EXACT];

/**
 * Where the new schema would break a client that holds the old. All that it may send must still be
 * taken, and all that it may now get must fit what it holds. No field may be gone from either.
 */
export function findBreakingChanges(
  before: JsonSchema,
  after: JsonSchema,
  io: "input" | "output",
): string[] {
  const isInput = io === "input";
  const change = isInput ? "no longer takes" : "may now be";
  const [senderRoot, takerRoot] = isInput ? [before, after] : [after, before];
  const verdicts = new Map<JsonSchema, Map<JsonSchema, string[]>>();

  /** Each is a path, a space and what is wrong there. */
  function compare(sender: JsonSchema, taker: JsonSchema): string[] {
    const known = verdicts.get(sender) ?? new Map<JsonSchema, string[]>();
    verdicts.set(sender, known);
    if (known.has(taker)) return known.get(taker) ?? [];
    // A schema that holds itself is taken to fit there, until something else says otherwise.
    known.set(taker, []);
    const takers = branches(taker, takerRoot);
    const found = branches(sender, senderRoot)
      .flatMap(oneValueEach)
      .flatMap((sent) => {
        const tries = takers
          .filter((one) => takesType(one, sent))
          .map((one) => compareBranch(sent, one));
        return tries.sort((a, b) => a.length - b.length)[0] ?? [` ${change} ${nameOf(sent)}`];
      });
    known.set(taker, [...new Set(found)]);
    return known.get(taker) ?? [];
  }

  function compareBranch(sent: JsonSchema, taken: JsonSchema): string[] {
    const found = sent.enum
      ? refusedValue(sent, taken)
      : tighterRules(sent, taken).map((rule) => ` has another ${rule}`);
    const inside = (step: string, a: unknown, b: unknown): number =>
      found.push(...compare(asSchema(a), asSchema(b)).map((rest) => step + rest));
    if (sent.type === "array") {
      inside("[]", sent.items, taken.items);
      for (const [at, item] of taken.prefixItems?.entries() ?? [])
        inside(`[${at}]`, sent.prefixItems?.[at] ?? sent.items, item);
    }
    if (sent.type !== "object") return found;

    const [sentFields, takenFields] = [sent.properties ?? {}, taken.properties ?? {}];
    for (const name of new Set([
      ...Object.keys(sentFields),
      ...Object.keys(takenFields),
      ...(taken.required ?? []),
    ])) {
      const [isSent, isTaken] = [sentFields, takenFields].map((fields) =>
        Object.hasOwn(fields, name),
      );
      if (isInput ? isSent && !isTaken : isTaken && !isSent) found.push(`.${name} is gone`);
      else if (taken.required?.includes(name) && !sent.required?.includes(name)) {
        found.push(`.${name} ${isInput ? "is newly required" : "may now be missing"}`);
      } else if (isSent && !isTaken && taken.additionalProperties === false) {
        found.push(`.${name} is new, and the old list allows no other field`);
      }
      if (isSent && isTaken) inside(`.${name}`, sentFields[name], takenFields[name]);
    }
    const isMap = typeof sent.additionalProperties === "object";
    if (isMap && taken.additionalProperties === false)
      found.push(" allows no other keys in one of the lists");
    else if (isMap) inside(".*", sent.additionalProperties, taken.additionalProperties);
    return found;
  }

  /** A single value needs no comparison of rules: it either passes them or does not. */
  function refusedValue(sent: JsonSchema, taken: JsonSchema): string[] {
    const rules = Object.entries(taken).filter(([name]) => RULES.includes(name));
    if (rules.length === 0) return [];
    const validate = new AjvJsonSchemaValidator().getValidator(Object.fromEntries(rules));
    return validate(sent.enum?.[0]).valid ? [] : [` ${change} ${nameOf(sent)}`];
  }
  const subject = isInput ? "arguments" : "output";
  return compare(senderRoot, takerRoot).map((rest) => subject + rest);
}

const ANYTHING: JsonSchema = {};
const asSchema = (part: unknown): JsonSchema =>
  typeof part === "object" && part ? (part as JsonSchema) : ANYTHING;

function oneValueEach(schema: JsonSchema): JsonSchema[] {
  const values = schema.enum ?? (schema.type === "boolean" ? [true, false] : undefined);
  return values?.map((value) => ({ type: schema.type, enum: [value] })) ?? [schema];
}

function takesType(taken: JsonSchema, sent: JsonSchema): boolean {
  const [value] = sent.enum ?? [];
  if (taken.enum)
    return (
      Boolean(sent.enum) && taken.enum.some((one) => JSON.stringify(one) === JSON.stringify(value))
    );
  const type = sent.enum
    ? Number.isInteger(value)
      ? "integer"
      : value === null
        ? "null"
        : typeof value
    : sent.type;
  return !taken.type || taken.type === type || (taken.type === "number" && type === "integer");
}

function tighterRules(sent: JsonSchema, taken: JsonSchema): string[] {
  return [
    ...LEAST.filter(
      (rule) =>
        Number(taken[rule] ?? -Infinity) >
        Number(sent[rule] ?? (rule.startsWith("min") && rule !== "minimum" ? 0 : -Infinity)),
    ),
    ...MOST.filter((rule) => Number(taken[rule] ?? Infinity) < Number(sent[rule] ?? Infinity)),
    ...EXACT.filter((rule) => taken[rule] && taken[rule] !== sent[rule]),
  ];
}

function nameOf({ enum: values, type = "anything" }: JsonSchema): string {
  return values ? JSON.stringify(values[0]) : String(type);
}
