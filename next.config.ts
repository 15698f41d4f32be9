import type { NextConfig } from "next";
import { withViews } from "./lib/mcp/view/config.mjs";

type Rewrite = {
  source: string;
  destination: string;
  missing: { type: "header"; key: string; value: string }[];
};

const PAGE_HEADERS = {
  "cross-origin-opener-policy": "same-origin",
  "permissions-policy": "camera=(), microphone=(), geolocation=()",
  "referrer-policy": "same-origin",
  "strict-transport-security": "max-age=31536000",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
};

const NOT_FOUND = "/.well-known/not-found";

// An MCP client reports a 404 in HTML as a syntax error, so only a browser gets the page.
const asJson = (source: string): Rewrite => ({
  source,
  destination: NOT_FOUND,
  missing: [{ type: "header", key: "accept", value: ".*text/html.*" }],
});

const config: NextConfig = {
  // Clients drop the body or the token on a redirect, so /mcp/ is served as it is.
  skipTrailingSlashRedirect: true,
  poweredByHeader: false,
  // With this or `agentUpgrade` on, `next dev` writes into AGENTS.md.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // The first call need not wait for the landing page's code to load.
    preloadEntriesOnStart: false,
  },
  headers: async () => [
    {
      source: "/((?!api/|view-frame$).*)",
      // They mean nothing on the answer to a client's JSON.
      missing: [{ type: "header", key: "content-type", value: "application/json.*" }],
      headers: Object.entries(PAGE_HEADERS).map(([key, value]) => ({ key, value })),
    },
    {
      source: "/.well-known/openai-apps-challenge",
      headers: [{ key: "content-type", value: "text/plain" }],
    },
  ],
  rewrites: async () => ({
    beforeFiles: [
      { source: "/", destination: NOT_FOUND, has: [{ type: "header", key: "x-mcp-client" }] },
    ],
    // The paths that clients guess come before a catch-all page of yours.
    afterFiles: [asJson("/:guess(sse|messages|register|token|mcp|api/mcp)")],
    fallback: [asJson("/:path*")],
  }),
};

if (config.basePath) {
  throw new Error(
    "basePath is not supported: clients look for OAuth metadata at the root. Use a subdomain.",
  );
}

export default withViews(config);
