import { describeError, log } from "../log";
import type { Visit } from "./context";

/** The SDK hands a handler the HTTP request, and this leads from there to what the guards found. */
export const visits = new WeakMap<Request, Visit>();

/** With no HTTP request, the call came over stdio from the user's own machine. */
export function visitOf(request: Request | undefined): Visit {
  const visit = request && visits.get(request);
  if (visit) return visit;
  const requestId = crypto.randomUUID();
  return {
    requestId,
    caller: { id: "local", kind: "anonymous", scopes: [] },
    headers: request?.headers ?? new Headers(),
    report(outcome, cause) {
      if (cause !== undefined) log("error", { requestId, outcome, error: describeError(cause) });
    },
  };
}
