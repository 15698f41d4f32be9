import { cleanValue } from "../env/values.ts";
import { keepSecret } from "../log.ts";
import { ToolError } from "./errors.ts";

/** A variable's value, which is then hidden in logs. Call it in a handler, not at the top of a file. */
export function secret(name: string): string {
  const value = cleanValue(process.env[name] ?? "");
  if (value) return keepSecret(value);
  throw new ToolError(`The server has no value for ${name}.`, {
    hint: "Its owner must set that variable, in .env.local or in the host's settings.",
  });
}
