import { type NextRequest, NextResponse } from "next/server";

// Only the landing page passes through here.
export const config = { matcher: "/" };

export function proxy(request: NextRequest): Response {
  // An MCP client that was given the origin, without the endpoint's path.
  const { method, headers: sent } = request;
  const isAction = sent.has("next-action") || sent.get("content-type")?.startsWith("multipart/");
  const isPage = ["GET", "HEAD"].includes(method) && !sent.get("accept")?.includes("event-stream");
  if (!isPage && !(method === "POST" && isAction)) {
    return NextResponse.rewrite(new URL("/.well-known/not-found", request.url));
  }

  // The page takes a token, so it runs only its own scripts and what they load, and talks only to
  // this server. To use another host's images, fonts or API, add that host here.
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
  const headers = new Headers(sent);
  headers.set("content-security-policy", policy);
  return NextResponse.next({
    request: { headers },
    headers: { "content-security-policy": policy },
  });
}
