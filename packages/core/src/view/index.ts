import type { App } from "@modelcontextprotocol/ext-apps";
import type { Tool } from "../types.ts";

type AnyTool = Tool<string, unknown, unknown>;
type Args<T extends AnyTool> = NonNullable<T["types"]>["args"];
type Output<T extends AnyTool> = AsJson<NonNullable<T["types"]>["output"]>;
type AsJson<T> = T extends Date ? string : T extends object ? { [K in keyof T]: AsJson<T[K]> } : T;

/**
 * The props of a view component. `T` is the type of the view's tool. `Others` is a union of the
 * other tools that the view calls, such as `typeof a | typeof b`.
 */
export interface ViewProps<T extends AnyTool, Others extends AnyTool = never> {
  /** The tool's output as JSON, so a `Date` arrives as a string. */
  output: Output<T>;
  /** The arguments that produced `output`, as they were sent. */
  input: Partial<Args<T>>;
  /** The result's `_meta`, which the host does not show to the model. */
  meta: Record<string, unknown>;
  /** The host's color scheme, or the browser's if the host provides none. */
  theme: "light" | "dark";
  /** True while a `refresh` call is pending. */
  busy: boolean;
  /** Calls this tool again, and shows its new output, or its error under the view. */
  refresh: (args: Args<T>) => Promise<void>;
  /** Calls a tool and returns its output, or throws its error. */
  callTool: <N extends (T | Others)["name"]>(
    name: N,
    args: Args<Extract<T | Others, { name: N }>>,
  ) => Promise<Output<Extract<T | Others, { name: N }>>>;
  /** The connection to the host, for links, messages and the rest of MCP Apps. */
  app: App;
}
