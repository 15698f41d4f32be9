import { cleanValue } from "../env/values.ts";
import { registerSecret } from "../log.ts";
import { ToolError } from "./errors.ts";

/**
 * Reads an environment variable, and hides its value in logged errors and `ToolError` messages from
 * then on. Throws a `ToolError` if the variable is not set. Call it inside a handler rather than at
 * the top of a file, so that a missing value fails only that call.
 *
 * @example
 * ```ts
 * import { defineTool, secret } from "@next-mcp-starter/core";
 *
 * export const listOrders = defineTool({
 *   name: "list_orders",
 *   description: "List the most recent orders.",
 *   async handler(_args, { signal }) {
 *     const headers = { authorization: `Bearer ${secret("ORDERS_API_TOKEN")}` };
 *     const response = await fetch("https://api.example.com/orders", { headers, signal });
 *     return response.text();
 *   },
 * });
 * ```
 */
export function secret(name: string): string {
  const value = cleanValue(process.env[name] ?? "");
  if (value) return registerSecret(value);
  throw new ToolError(`The server has no value for ${name}.`, {
    hint: "The server's operator must set that variable, in .env.local or in the host's settings.",
  });
}
