import { parseArgs } from "node:util";
import { ToolError } from "../call/errors.ts";
import { readArgs } from "../commands/run-command.ts";
import { readToolFilter } from "../tool-filter.ts";
import type { Server, ToolFilter } from "../types.ts";

const USAGE = `Usage: node scripts/stdio.mjs [options]

  --readonly       Serve only the read-only tools
  --toolsets a,b   Serve only the tools of these toolsets, and those with no toolset
  -h, --help       Show this text`;

/** Reads the tool filter from the command line. Exits with 2 if the flags are invalid. */
export function readStdioFilter(server: Server): ToolFilter | undefined {
  try {
    const { values } = parseArgs({
      args: readArgs(USAGE),
      options: {
        readonly: { type: "boolean" },
        toolsets: { type: "string", multiple: true },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) return exit(0, USAGE);
    if (values.toolsets && server.toolsets.length === 0) {
      throw new Error("This server has no toolsets.");
    }
    const query = new URLSearchParams(values.toolsets?.map((names) => ["toolsets", names]));
    if (values.readonly) query.set("readonly", "true");
    return readToolFilter(server, query, new Headers());
  } catch (error) {
    const hint = error instanceof ToolError ? ` ${error.hint}` : "";
    return exit(2, `${(error as Error).message}${hint}\n\n${USAGE}`);
  }
}

function exit(code: number, message: string): never {
  console.error(message);
  process.exit(code);
}
