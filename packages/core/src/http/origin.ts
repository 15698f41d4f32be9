import { configuredOrigin, env } from "../env/index.ts";
import { quote } from "../text.ts";
import { isLoopback, readUrl } from "../url.ts";
import { type HttpContext, refuse } from "./context.ts";

const CHAT_APPS = ["https://claude.ai", "https://chatgpt.com"];

/** Rejects requests from other sites, and answers CORS preflights by the same policy. */
export function checkOrigin(context: HttpContext): Response | undefined {
  const { headers, request, responseHeaders } = context;
  const origin = headers.get("origin");
  responseHeaders.vary = "Origin";
  if (origin !== null) {
    if (!isAllowed(origin, headers)) {
      return refuse(context, {
        status: 403,
        code: "forbidden_origin",
        message: `The origin ${quote(origin)} may not call this server.`,
        hint: "Add it to MCP_ALLOWED_ORIGINS. If it is this server's own, set NEXT_PUBLIC_APP_URL.",
      });
    }
    responseHeaders["access-control-allow-origin"] = origin;
    responseHeaders["access-control-expose-headers"] =
      "WWW-Authenticate, Retry-After, X-Request-Id";
  }
  if (request.method !== "OPTIONS") return undefined;
  return new Response(null, {
    status: 204,
    headers: {
      "access-control-allow-methods": "GET, HEAD, POST, DELETE, OPTIONS",
      // Echo the requested headers, because each tool names its own Mcp-Param-* headers and `*`
      // would not cover Authorization.
      "access-control-allow-headers": headers.get("access-control-request-headers") ?? "",
      "access-control-max-age": "7200",
    },
  });
}

function isAllowed(origin: string, headers: Headers): boolean {
  const { MCP_ALLOWED_ORIGINS: listed, VERCEL } = env();
  if (listed.includes("*") || [...listed, ...CHAT_APPS, configuredOrigin()].includes(origin))
    return true;
  // Vercel routes by Host, so that header can be trusted there. Elsewhere, a DNS rebinding attack
  // would also send a matching Host.
  if (VERCEL && origin === `https://${headers.get("host")}`) return true;
  const url = readUrl(origin);
  return url?.origin === origin && isLoopback(url.hostname);
}
