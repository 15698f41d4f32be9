import type { Server } from "../../types.ts";
import { getServerInfo, type ServerInfo } from "../../ui/data.ts";
import { type FilterChoice, getFilterChoice } from "../../ui/visitor.ts";

export {
  /** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
  getPublicCatalog as publicCatalogue,
} from "../../ui/visitor.ts";

/** @deprecated Use `ServerInfo` from `@next-mcp-starter/core/ui/data`. */
export type Facts = ServerInfo & { isShut: boolean };

/** @deprecated Use `PageData["filter"]` from `@next-mcp-starter/core/ui/data`. */
export type Choice = FilterChoice & { hasWriters: boolean };

/** @deprecated Use `getServerInfo` from `@next-mcp-starter/core/ui/data`. */
export function factsOf(server: Server, url: string): Facts {
  const info = getServerInfo(server, url);
  return { ...info, isShut: info.isDisabled };
}

/** @deprecated Use `getPageData` from `@next-mcp-starter/core/ui/data`. */
export function choiceOf(server: Server, query: URLSearchParams): Choice {
  const choice = getFilterChoice(server, query);
  return { ...choice, hasWriters: choice.hasWriteTools };
}
