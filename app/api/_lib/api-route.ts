import { POST as mcpRoute } from "@/app/mcp/route";
import type { Door } from "@/lib/http/exchange";
import { guarded } from "@/lib/http/guarded";

/** A plain HTTP route behind the very guards that /mcp has, so that neither is a way round. */
export function apiRoute(
  methods: string[],
  serve: Door["serve"],
  messages: Door["messages"] = () => [],
): (request: Request) => Promise<Response> {
  return guarded(mcpRoute.guards, {
    methods: () => methods,
    messages,
    errorBody: ({ code, message, hint, path }) => ({ error: { code, message, hint, path } }),
    serve,
  });
}
