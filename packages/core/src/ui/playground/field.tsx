import { type ReactNode, useId } from "react";
import { branches, type JsonSchema } from "../../schema/json-schema.ts";

type Kind = "choice" | "text" | "number" | "list" | "JSON";

/** Returns a field's type, ignoring `null`, or undefined for a union, which is entered as JSON. */
function typeOf(schema: JsonSchema): string | undefined {
  const types = new Set(branches(schema, {}).map(({ type }) => type as string | undefined));
  types.delete("null");
  return types.size === 1 ? [...types][0] : undefined;
}

function kindOf(schema: JsonSchema): Kind {
  const type = typeOf(schema);
  if (schema.enum || type === "boolean") return "choice";
  if (type === "string") return "text";
  if (type === "number" || type === "integer") return "number";
  const isFlat = /string|number|integer|boolean/.test(typeOf(schema.items ?? {}) ?? "");
  return schema.type === "array" && isFlat ? "list" : "JSON";
}

function toText(value: unknown, kind: Kind): string {
  if (value === undefined || value === null) return "";
  if (kind === "list" && Array.isArray(value)) return value.join("\n");
  return kind === "JSON" ? JSON.stringify(value, null, 2) : String(value);
}

/**
 * Converts a field's text to an argument. Invalid text is sent unchanged, so that the server
 * reports the error.
 */
export function fromText(text: string, schema: JsonSchema): unknown {
  if (typeOf(schema) === "string" || schema.enum?.includes(text)) return text;
  if (text === "" && branches(schema, {}).some(({ type }) => type === "null")) return null;
  const { items = {} } = schema;
  if (kindOf(schema) === "list") {
    return text
      .split(/\r?\n/)
      .filter((line) => line.trim())
      .map((line) => fromText(line, items));
  }
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

interface Props {
  name: string;
  schema: JsonSchema;
  required: boolean;
  example: unknown;
}

export function Field({ name, schema, required, example }: Props): ReactNode {
  const id = useId();
  const kind = kindOf(schema);
  const defaultValue = toText(example, kind);
  const shared = { id, name, defaultValue, "aria-describedby": `${id}-about`, className: "input" };
  const isLong = kind === "list" || kind === "JSON" || defaultValue.includes("\n");
  const label =
    { text: "text", list: "list, one per line", JSON: "JSON" }[kind as string] ?? typeOf(schema);
  return (
    <div className="flex flex-col gap-1.5">
      <div className="flex flex-wrap items-baseline gap-x-2">
        <label htmlFor={id} className="font-mono text-sm font-medium">
          {name}
        </label>
        <span className="text-xs text-soft">
          {label}
          {required && " · required"}
        </span>
      </div>
      {kind === "choice" ? (
        <select {...shared}>
          <option value="">(not set)</option>
          {(schema.enum ?? [true, false]).map(String).map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : isLong ? (
        <textarea {...shared} rows={3} spellCheck={false} />
      ) : (
        <input
          {...shared}
          type={kind}
          step={kind === "number" ? "any" : undefined}
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
        />
      )}
      <p id={`${id}-about`} className="text-xs text-soft">
        {schema.description}
      </p>
    </div>
  );
}
