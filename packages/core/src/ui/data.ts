// The data behind a landing page. This module runs on the server, and returns nothing private.
import type { Target } from "../clients/types.ts";
import { authMode, env, getDisabledReason, usesOAuth } from "../env/index.ts";
import { publicOrigin } from "../env/public-url.ts";
import type { Catalog } from "../protocol/catalog.ts";
import type { Server } from "../types.ts";
import { isLoopback } from "../url.ts";
import { type FilterChoice, getFilterChoice, getPublicCatalog } from "./visitor.ts";

export { publicOrigin };

type SearchParams = URLSearchParams | Record<string, string | string[] | undefined>;

/** The props for the components of `@next-mcp-starter/core/ui`. */
export interface PageData {
  info: ServerInfo;
  filter: FilterChoice;
  /** Undefined if the server requires authentication. */
  catalog?: Catalog;
}

/** Gathers what a landing page shows, from the request's headers and search parameters. */
export async function getPageData(
  server: Server,
  headers: Headers,
  searchParams: SearchParams = {},
): Promise<PageData> {
  return {
    info: getServerInfo(server, publicOrigin(headers, usesOAuth(server)) + server.path),
    filter: getFilterChoice(server, toQueryParams(searchParams)),
    catalog: await getPublicCatalog(server, headers),
  };
}

function toQueryParams(params: SearchParams): URLSearchParams {
  if (params instanceof URLSearchParams) return params;
  const pairs = Object.entries(params).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, value]),
  );
  return new URLSearchParams(pairs);
}

const ACCESS = {
  open: "Open to anyone",
  key: "Protected by a key",
  oauth: "Protected by OAuth",
  "key+oauth": "Protected by OAuth or a key",
};

/** The server's public details, for `Endpoint` and `Connect`. */
export interface ServerInfo extends Target {
  title: string;
  version: string;
  description: string;
  access: string;
  isDisabled: boolean;
  notices: string[];
}

/** Returns the public details of the server whose endpoint is at `url`. */
export function getServerInfo(server: Server, url: string): ServerInfo {
  const { name, title = name, version, description } = server;
  const mode = authMode(server);
  const disabled = getDisabledReason(server);
  return {
    ...{ name, title, version, description, url },
    // If both are enabled, show OAuth, because every client supports it and some cannot send a key.
    auth: mode === "key+oauth" ? "oauth" : mode,
    access: disabled ? "Disabled by a configuration error" : ACCESS[mode],
    isDisabled: Boolean(disabled),
    notices: disabled ? [disabled.message] : [...noticesFor(url)],
  };
}

function* noticesFor(url: string): Generator<string> {
  const { MCP_OAUTH_ISSUER, VERCEL, VERCEL_ENV, NEXT_PUBLIC_APP_URL } = env();
  if (MCP_OAUTH_ISSUER) {
    const mayMove = VERCEL && !NEXT_PUBLIC_APP_URL;
    yield `Signing in works only with this exact URL, and not with another domain of this server.${mayMove ? " Adding a domain to the project can change the URL, unless NEXT_PUBLIC_APP_URL is set." : ""}`;
  }
  if (VERCEL_ENV === "preview") {
    yield "This is a preview. The URL shown is production's, while the playground calls this deployment.";
  }
  if (isLoopback(new URL(url).hostname)) {
    yield "This address works only on this machine. ChatGPT and Claude connectors need a public URL.";
  }
}
