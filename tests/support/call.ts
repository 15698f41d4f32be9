import { defineServer } from "@/lib/mcp";
import { localContext } from "@/lib/mcp/call/context";

const server = defineServer({ name: "test", version: "0.0.0", description: "" });

/**
 * Calls a tool as a client would, with no server. Gives its object or text, or throws its real
 * error. `options` may hold a `signal`, a `caller`, `headers` or the `sdk` context.
 */
export async function call(tool, args, options = {}) {
  let crash: unknown;
  const report = (_outcome, cause) => {
    crash ??= cause;
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  try {
    const context = { ...localContext(server), report, ...Object.fromEntries(given) };
    const { structuredContent, content } = await tool.call(args, context);
    return structuredContent === undefined ? content[0].text : structuredContent;
  } catch (failure) {
    throw (
      crash ?? Object.assign(new Error(failure.text ?? failure.message), { code: failure.code })
    );
  }
}
