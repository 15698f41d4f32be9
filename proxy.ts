import { type NextRequest, NextResponse } from "next/server";
import { notFound, openPreflight } from "@/lib/http/not-found";

// Only the landing page passes through here.
export const config = { matcher: "/" };

export function proxy(request: NextRequest): Response {
  // An MCP client that was given the origin, without /mcp.
  if (request.method === "OPTIONS") return openPreflight();
  const wantsStream = request.headers.get("accept")?.includes("text/event-stream");
  if (wantsStream || !["GET", "HEAD"].includes(request.method)) return notFound(request);

  // Development needs eval for React's stack traces, and inline styles for Next's overlay.
  const dev = process.env.NODE_ENV === "development";
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${btoa(crypto.randomUUID())}'${dev ? " 'unsafe-eval'" : ""}`,
    `style-src 'self'${dev ? " 'unsafe-inline'" : ""}`,
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");

  // Next finds the nonce in the request's policy, and puts it on its own scripts.
  const headers = new Headers(request.headers);
  headers.set("content-security-policy", policy);
  return NextResponse.next({
    request: { headers },
    headers: {
      "content-security-policy": policy,
      "cross-origin-opener-policy": "same-origin",
      "permissions-policy": "camera=(), microphone=(), geolocation=()",
      "referrer-policy": "no-referrer",
      "strict-transport-security": "max-age=31536000",
      "x-content-type-options": "nosniff",
      "x-frame-options": "DENY",
    },
  });
}
