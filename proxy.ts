import { type NextRequest, NextResponse } from "next/server";

// Only the landing page passes through here.
export const config = { matcher: "/" };

export function proxy(request: NextRequest): Response {
  const { method } = request;
  const headers = new Headers(request.headers);
  const isAction =
    headers.has("next-action") || headers.get("content-type")?.startsWith("multipart/");
  const isPage =
    ["GET", "HEAD"].includes(method) && !headers.get("accept")?.includes("event-stream");
  if (!isPage && !(method === "POST" && isAction)) {
    // This is an MCP client that was given only the origin. withMcp sees the header, and answers
    // with the endpoint's URL.
    headers.set("x-mcp-client", "lost");
    return NextResponse.next({ request: { headers } });
  }

  // Visitors type their token into the page, so it may run only its own scripts and connect only
  // to this server. To use another host's images, fonts or API, add that host here.
  const dev = process.env.NODE_ENV === "development";
  const policy = [
    "default-src 'self'",
    // In development React needs eval for its stack traces.
    `script-src 'self' 'nonce-${btoa(crypto.randomUUID())}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");

  // Next finds the nonce in the request's policy, and puts it on its own scripts.
  headers.set("content-security-policy", policy);
  return NextResponse.next({
    request: { headers },
    headers: { "content-security-policy": policy },
  });
}
