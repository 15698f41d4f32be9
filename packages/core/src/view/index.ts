import type { App } from "@modelcontextprotocol/ext-apps";
import type { Tool } from "../types.ts";

type AnyTool = Tool<string, unknown, unknown>;
type Args<T extends AnyTool> = NonNullable<T["types"]>["args"];
type Output<T extends AnyTool> = AsJson<NonNullable<T["types"]>["output"]>;
type AsJson<T> = T extends Date ? string : T extends object ? { [K in keyof T]: AsJson<T[K]> } : T;

/** What a view is given. `Others` are the other tools that it calls: `typeof a | typeof b`. */
export interface ViewProps<T extends AnyTool, Others extends AnyTool = never> {
  output: Output<T>;
  /** The arguments that gave `output`, as they were sent. */
  input: Partial<Args<T>>;
  /** The result's `_meta`, which a host keeps from the model. */
  meta: Record<string, unknown>;
  theme: "light" | "dark";
  /** True while `refresh` waits. */
  busy: boolean;
  /** Calls this tool again, and shows its new output, or its error under the view. */
  refresh: (args: Args<T>) => Promise<void>;
  /** Calls a tool and gives its output, or throws its error. */
  callTool: <N extends (T | Others)["name"]>(
    name: N,
    args: Args<Extract<T | Others, { name: N }>>,
  ) => Promise<Output<Extract<T | Others, { name: N }>>>;
  /** The connection to the host, for links, messages and the rest of MCP Apps. */
  app: App;
}
