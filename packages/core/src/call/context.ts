import { log } from "../log.ts";
import type { RequestContext, Server } from "../types.ts";

/** Maps a handler's context, or an SDK server, to the context of its request. */
export const requestContexts = new WeakMap<object, () => RequestContext>();

/** Creates the request context for a call that runs no guards: over stdio, or in a test. */
export function createLocalContext(server: Server): RequestContext {
  const requestId = crypto.randomUUID();
  return {
    server,
    requestId,
    caller: { id: "local", kind: "anonymous", scopes: [] },
    headers: new Headers(),
    signal: new AbortController().signal,
    sdk: undefined,
    report(outcome, cause) {
      if (cause !== undefined) log("error", { requestId, outcome, error: cause });
    },
  };
}
