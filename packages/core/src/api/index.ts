import { guards } from "@/app/guards";
import type { Endpoint } from "@/lib/mcp/http/context";
import { withGuards } from "@/lib/mcp/http/with-guards";
import { server } from "@/server";

/** A plain HTTP route behind the very guards that /mcp has, so that neither is a way round. */
export function apiRoute(
  methods: string[],
  serve: Endpoint["serve"],
  messages: Endpoint["messages"] = () => [],
): (request: Request) => Promise<Response> {
  return withGuards(server, guards, {
    methods: () => methods,
    messages,
    errorBody: ({ code, message, hint, path }) => ({ error: { code, message, hint, path } }),
    serve,
  });
}
