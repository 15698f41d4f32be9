// Builds the tool filter options and the catalog for one visitor to the page.
import { createLocalContext } from "../call/context.ts";
import { reportError } from "../call/errors.ts";
import { authMode } from "../env/index.ts";
import { anonymousCaller } from "../http/with-guards.ts";
import { type Catalog, getCatalog } from "../protocol/catalog.ts";
import { readToolFilter, shownToolsets, toQuery } from "../tool-filter.ts";
import type { Server, ToolFilter } from "../types.ts";

/** The tool filter options that a visitor has, and the current selection. */
export interface FilterChoice {
  hasWriteTools: boolean;
  toolsets: string[];
  chosen?: ToolFilter;
  /** The query string to append to the endpoint's URL. */
  query: string;
  problem?: string;
}

export function getFilterChoice(server: Server, query: URLSearchParams): FilterChoice {
  const offer = { hasWriteTools: server.hasWriteTools, toolsets: shownToolsets(server) };
  try {
    const chosen = readToolFilter(server, query, new Headers());
    return { ...offer, chosen, query: toQuery(chosen) };
  } catch (error) {
    return {
      ...offer,
      query: "",
      problem: `${(error as Error).message} The snippets offer every tool.`,
    };
  }
}

/** Returns undefined if the server requires authentication. The browser then fetches the catalog. */
export async function getPublicCatalog(
  server: Server,
  headers: Headers,
): Promise<Catalog | undefined> {
  if (authMode(server) !== "open") return undefined;
  const visitor = { ...createLocalContext(server), caller: anonymousCaller(headers), headers };
  try {
    return await getCatalog(visitor);
  } catch (error) {
    throw await reportError(error, visitor);
  }
}
