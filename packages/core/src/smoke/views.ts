import type { Tool } from "@modelcontextprotocol/client";
import { withTimeout } from "../with-timeout.ts";
import type { Connection } from "./clients.ts";

/** Returns the URI of a tool's view, if it has one. */
export function viewOf({ _meta }: Tool): string | undefined {
  const uri = Object(_meta?.ui).resourceUri ?? _meta?.["ui/resourceUri"];
  return typeof uri === "string" ? uri : undefined;
}

/** Reads a view as a host would, and throws if there is nothing to show. */
export async function readView({ client }: Connection, uri: string): Promise<void> {
  const { contents } = await client.readResource({ uri });
  if (!contents.some(({ text, blob }) => text || blob)) throw new Error("The view is empty.");
}

/** Describes each view of these saved tools that the server no longer serves. */
export async function findLostViews(
  connection: Connection,
  saved: Tool[],
  timeoutMs: number,
): Promise<string[]> {
  const problems: string[] = [];
  for (const tool of saved) {
    const uri = viewOf(tool);
    try {
      if (uri) await withTimeout(timeoutMs, readView(connection, uri));
    } catch (error) {
      problems.push(
        `Tool ${tool.name}: its view ${uri} cannot be read. ${(error as Error).message}`,
      );
    }
  }
  return problems;
}
