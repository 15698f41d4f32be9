// Compares two JSON Schemas by the keywords that appear in tool listings.
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import { branches, type JsonSchema } from "../schema/json-schema.ts";

const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const EXACT = ["pattern", "format", "multipleOf", "uniqueItems"];
const RULES = [...LOWER_BOUNDS, ...UPPER_BOUNDS, ...EXACT];

/**
 * Finds the changes that would break a client that cached the old schema. Every input that the
 * client may send must still be accepted, and every new output must match the old schema. No field
 * may be removed from either.
 */
export function findBreakingChanges(
  before: JsonSchema,
  after: JsonSchema,
  io: "input" | "output",
): string[] {
  const isInput = io === "input";
  const change = isInput ? "no longer takes" : "may now be";
  const [senderRoot, receiverRoot] = isInput ? [before, after] : [after, before];
  const cache = new Map<JsonSchema, Map<JsonSchema, string[]>>();

  /** Returns the problems, each as a path followed by a space and a description. */
  function compare(sender: JsonSchema, receiver: JsonSchema): string[] {
    const known = cache.get(sender) ?? new Map<JsonSchema, string[]>();
    cache.set(sender, known);
    if (known.has(receiver)) return known.get(receiver) ?? [];
    // A recursive schema is assumed to be compatible where it recurs, unless another part differs.
    known.set(receiver, []);
    const receivers = branches(receiver, receiverRoot);
    const found = branches(sender, senderRoot)
      .flatMap(oneValueEach)
      .flatMap((sent) => {
        const tries = receivers
          .filter((candidate) => acceptsType(candidate, sent))
          .map((candidate) => compareBranch(sent, candidate));
        return tries.sort((a, b) => a.length - b.length)[0] ?? [` ${change} ${nameOf(sent)}`];
      });
    known.set(receiver, [...new Set(found)]);
    return known.get(receiver) ?? [];
  }

  function compareBranch(sent: JsonSchema, accepted: JsonSchema): string[] {
    const found = sent.enum
      ? checkValue(sent, accepted)
      : tighterRules(sent, accepted).map((rule) => ` has a different ${rule}`);
    const compareChild = (step: string, a: unknown, b: unknown): number =>
      found.push(...compare(asSchema(a), asSchema(b)).map((rest) => step + rest));
    if (sent.type === "array") {
      compareChild("[]", sent.items, accepted.items);
      for (const [at, item] of accepted.prefixItems?.entries() ?? [])
        compareChild(`[${at}]`, sent.prefixItems?.[at] ?? sent.items, item);
    }
    if (sent.type !== "object") return found;

    const [sentFields, acceptedFields] = [sent.properties ?? {}, accepted.properties ?? {}];
    for (const name of new Set([
      ...Object.keys(sentFields),
      ...Object.keys(acceptedFields),
      ...(accepted.required ?? []),
    ])) {
      const [isSent, isAccepted] = [sentFields, acceptedFields].map((fields) =>
        Object.hasOwn(fields, name),
      );
      if (isInput ? isSent && !isAccepted : isAccepted && !isSent) found.push(`.${name} is gone`);
      else if (accepted.required?.includes(name) && !sent.required?.includes(name)) {
        found.push(`.${name} ${isInput ? "is newly required" : "may now be missing"}`);
      } else if (isSent && !isAccepted && accepted.additionalProperties === false) {
        found.push(`.${name} is new, and the old list allows no other field`);
      }
      if (isSent && isAccepted) compareChild(`.${name}`, sentFields[name], acceptedFields[name]);
    }
    const isMap = typeof sent.additionalProperties === "object";
    if (isMap && accepted.additionalProperties === false)
      found.push(" allows no other keys in one of the lists");
    else if (isMap) compareChild(".*", sent.additionalProperties, accepted.additionalProperties);
    return found;
  }

  /**
   * Validates a single value against the rules directly, instead of comparing two sets of rules.
   */
  function checkValue(sent: JsonSchema, accepted: JsonSchema): string[] {
    const rules = Object.entries(accepted).filter(([name]) => RULES.includes(name));
    if (rules.length === 0) return [];
    const validate = new AjvJsonSchemaValidator().getValidator(Object.fromEntries(rules));
    return validate(sent.enum?.[0]).valid ? [] : [` ${change} ${nameOf(sent)}`];
  }
  const subject = isInput ? "arguments" : "output";
  return compare(senderRoot, receiverRoot).map((rest) => subject + rest);
}

const ANYTHING: JsonSchema = {};
const asSchema = (part: unknown): JsonSchema =>
  typeof part === "object" && part ? (part as JsonSchema) : ANYTHING;

function oneValueEach(schema: JsonSchema): JsonSchema[] {
  const values = schema.enum ?? (schema.type === "boolean" ? [true, false] : undefined);
  return values?.map((value) => ({ type: schema.type, enum: [value] })) ?? [schema];
}

function acceptsType(accepted: JsonSchema, sent: JsonSchema): boolean {
  const [value] = sent.enum ?? [];
  if (accepted.enum)
    return (
      Boolean(sent.enum) &&
      accepted.enum.some((candidate) => JSON.stringify(candidate) === JSON.stringify(value))
    );
  const type = sent.enum
    ? Number.isInteger(value)
      ? "integer"
      : value === null
        ? "null"
        : typeof value
    : sent.type;
  return (
    !accepted.type || accepted.type === type || (accepted.type === "number" && type === "integer")
  );
}

function tighterRules(sent: JsonSchema, accepted: JsonSchema): string[] {
  return [
    ...LOWER_BOUNDS.filter(
      (rule) =>
        Number(accepted[rule] ?? -Infinity) >
        Number(sent[rule] ?? (rule.startsWith("min") && rule !== "minimum" ? 0 : -Infinity)),
    ),
    ...UPPER_BOUNDS.filter(
      (rule) => Number(accepted[rule] ?? Infinity) < Number(sent[rule] ?? Infinity),
    ),
    ...EXACT.filter((rule) => accepted[rule] && accepted[rule] !== sent[rule]),
  ];
}

function nameOf({ enum: values, type = "anything" }: JsonSchema): string {
  return values ? JSON.stringify(values[0]) : String(type);
}
