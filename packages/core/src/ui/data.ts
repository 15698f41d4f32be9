// What a page shows of the server to anyone who opens it.
import { localContext } from "./call/context";
import { unexpected } from "./call/errors";
import type { Target } from "./clients/types";
import { authMode, env, whyShut } from "./env";
import { stranger } from "./http/with-guards";
import { readNarrowing, shownToolsets, toQuery } from "./narrowing";
import { type Catalogue, catalogueFor } from "./protocol/catalogue";
import type { Narrowing, Server } from "./types";
import { isLoopback } from "./url";

const ACCESS = {
  open: "Open to anyone",
  key: "Protected by a key",
  oauth: "Protected by OAuth",
  "key+oauth": "Protected by OAuth or a key",
};

export interface Facts extends Target {
  title: string;
  version: string;
  description: string;
  access: string;
  isShut: boolean;
  notices: string[];
}

export function factsOf(server: Server, url: string): Facts {
  const { name, title = name, version, description } = server;
  const mode = authMode(server);
  const shut = whyShut(server);
  return {
    ...{ name, title, version, description, url },
    // With both on, show OAuth: every client can use it, and not every one can send a key.
    auth: mode === "key+oauth" ? "oauth" : mode,
    access: shut ? "Closed to everyone" : ACCESS[mode],
    isShut: Boolean(shut),
    notices: shut ? [shut.message] : [...noticesFor(url)],
  };
}

function* noticesFor(url: string): Generator<string> {
  const { MCP_OAUTH_ISSUER, VERCEL, VERCEL_ENV, NEXT_PUBLIC_APP_URL } = env();
  if (MCP_OAUTH_ISSUER) {
    const mayMove = VERCEL && !NEXT_PUBLIC_APP_URL;
    yield `Signing in works only with this very URL, and not with another domain of this server.${mayMove ? " Adding a domain to the project can move it, until NEXT_PUBLIC_APP_URL is set." : ""}`;
  }
  if (VERCEL_ENV === "preview") {
    yield "This is a preview. The URL shown is production's, while the playground calls this deployment.";
  }
  if (isLoopback(new URL(url).hostname)) {
    yield "This address works only on this machine. ChatGPT and Claude connectors need a public URL.";
  }
}

/** What a visitor may narrow, and has. */
export interface Choice {
  hasWriters: boolean;
  toolsets: string[];
  chosen?: Narrowing;
  /** For the endpoint's URL. */
  query: string;
  problem?: string;
}

export function choiceOf(server: Server, query: URLSearchParams): Choice {
  const offer = { hasWriters: server.hasWriters, toolsets: shownToolsets(server) };
  try {
    const chosen = readNarrowing(server, query, new Headers());
    return { ...offer, chosen, query: toQuery(chosen) };
  } catch (error) {
    return {
      ...offer,
      query: "",
      problem: `${(error as Error).message} The snippets offer every tool.`,
    };
  }
}

/** A protected server shows no catalogue: the browser asks for it with a token. */
export async function publicCatalogue(
  server: Server,
  headers: Headers,
): Promise<Catalogue | undefined> {
  if (authMode(server) !== "open") return undefined;
  const visitor = { ...localContext(server), caller: stranger(headers), headers };
  try {
    return await catalogueFor(visitor);
  } catch (error) {
    throw await unexpected(error, visitor);
  }
}
