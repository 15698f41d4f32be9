import { log } from "../log";
import type { RequestContext, Server } from "../types";

/** Leads from a handler's context, or from an SDK server, to the record of its request. */
export const requestBehind = new WeakMap<object, () => RequestContext>();

/** The record of a call that passed no guards: one over stdio, or from a test. */
export function localContext(server: Server): RequestContext {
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
