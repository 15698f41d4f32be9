import type { Server } from "../types.ts";

type Route = (request: Request) => Promise<Response>;

/** Serves the connection steps and the playground to a browser that opens the endpoint. */
export function withPage(server: Server, route: Route, { inProduction = false } = {}): Route {
  if (process.env.NODE_ENV === "production" && !inProduction) return route;
  return async (request) => {
    const accept = request.method === "GET" ? (request.headers.get("accept") ?? "") : "";
    const isBrowser = accept.includes("text/html") && !accept.includes("text/event-stream");
    return isBrowser ? (await import("./serve.ts")).servePage(server, request) : route(request);
  };
}
