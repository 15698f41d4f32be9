import { viewFrame } from "../http/view-frame.ts";
import type { Server } from "../types.ts";
import { getPageData } from "../ui/data.ts";
import { script, style } from "./assets.js";

/**
 * Serves the whole page in one response at the endpoint's path, so that an app's middleware does
 * not have to allow any other path.
 */
export async function servePage(server: Server, { url, headers }: Request): Promise<Response> {
  const query = new URL(url).searchParams;
  if (query.has("view-frame")) return viewFrame();
  // Escaping `<` prevents the server's text from closing the script element.
  const data = JSON.stringify(await getPageData(server, headers, query)).replaceAll("<", "\\u003c");
  const nonce = btoa(crypto.randomUUID());
  // `defineServer` allows no markup in a name or a path.
  const html = `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<meta name="mcp-path" content="${server.path}">
<meta name="mcp-view-frame" content="${server.path}?view-frame">
<link rel="icon" href="data:,"><title>${server.name} · MCP server</title><style>${style}</style></head>
<body class="bg-page text-ink antialiased wrap-break-word"><div id="page"></div>
<script id="data" type="application/json">${data}</script>
<script nonce="${nonce}">${script}</script></body></html>`;
  const policy = `default-src 'self'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`;
  return new Response(html, {
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": policy,
      "cache-control": "no-store",
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
    },
  });
}
