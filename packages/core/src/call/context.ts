import { log } from "../log.ts";
import type { RequestContext, Server } from "../types.ts";

/** Leads from a handler's context, or from an SDK server, to the record of its request. */
export const requestContexts = new WeakMap<object, () => RequestContext>();

/** The record of a call that passed no guards: one over stdio, or from a test. */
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
