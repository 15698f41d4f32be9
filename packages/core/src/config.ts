import type { NextConfig } from "next";
import { type ConfigFunction, withViews } from "./view/config.ts";

type Rewrites = Awaited<ReturnType<NonNullable<NextConfig["rewrites"]>>>;
type Rewrite = Extract<Rewrites, unknown[]>[number];

const PAGE_HEADERS = {
  "cross-origin-opener-policy": "same-origin",
  "permissions-policy": "camera=(), microphone=(), geolocation=()",
  "referrer-policy": "same-origin",
  "strict-transport-security": "max-age=31536000",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
};

const NOT_FOUND = "/.well-known/not-found";

/**
 * Adds what a standalone MCP server needs to your Next config: security headers for pages, JSON
 * 404s for MCP clients, and the build step for views. Your own headers override these, and your
 * own rewrites are tried first. An existing app uses `withViews` instead.
 *
 * @example
 * ```ts
 * import { withMcp } from "@next-mcp-starter/core/config";
 *
 * export default withMcp({ poweredByHeader: false });
 * ```
 */
export function withMcp(config: NextConfig = {}): ConfigFunction {
  if (config.basePath) {
    throw new Error(
      "basePath is not supported: clients look for OAuth metadata at the root. Use a subdomain.",
    );
  }
  return withViews({
    // Clients drop the body or the token on a redirect, so /mcp/ is served as it is.
    skipTrailingSlashRedirect: true,
    ...config,
    // The first call need not wait for the landing page's code to load.
    experimental: { preloadEntriesOnStart: false, ...config.experimental },
    headers: async () => [
      {
        source: "/((?!api/|view-frame$).*)",
        // These headers mean nothing on the response to a client's JSON request.
        missing: [{ type: "header", key: "content-type", value: "application/json.*" }],
        headers: Object.entries(PAGE_HEADERS).map(([key, value]) => ({ key, value })),
      },
      {
        source: "/.well-known/openai-apps-challenge",
        headers: [{ key: "content-type", value: "text/plain" }],
      },
      ...((await config.headers?.()) ?? []),
    ],
    rewrites: async () => addRewrites((await config.rewrites?.()) ?? []),
  });
}

function addRewrites(own: Rewrites): Rewrites {
  const {
    beforeFiles = [],
    afterFiles = [],
    fallback = [],
  } = Array.isArray(own) ? { afterFiles: own } : own;
  return {
    beforeFiles: [
      ...beforeFiles,
      // proxy.ts sets this header on a request from an MCP client that was given only the origin.
      { source: "/", destination: NOT_FOUND, has: [{ type: "header", key: "x-mcp-client" }] },
    ],
    // The paths that clients guess come before a catch-all page.
    afterFiles: [...afterFiles, jsonNotFound("/:guess(sse|messages|register|token|mcp|api/mcp)")],
    fallback: [...fallback, jsonNotFound("/:path*")],
  };
}

/** An MCP client reports an HTML 404 as a syntax error, so only a browser gets the HTML page. */
function jsonNotFound(source: string): Rewrite {
  const missing = [{ type: "header" as const, key: "accept", value: ".*text/html.*" }];
  return { source, destination: NOT_FOUND, missing };
}
