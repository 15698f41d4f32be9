import { walkOAuthPath } from "./oauth-path.ts";
import type { Options } from "./options.ts";

const PROTECTION =
  "Vercel's Deployment Protection blocked the request. Use the production domain, or set VERCEL_AUTOMATION_BYPASS_SECRET.";

/** Creates a fetch for the clients that follows no redirects and explains any non-MCP response. */
export function explainingFetch(
  { headers, orSignIn }: Options,
  onProblem: (problem: string) => void,
): typeof fetch {
  return async (input, init) => {
    const url = new URL(String(input));
    const sent = new Headers(init?.headers);
    for (const [name, value] of Object.entries(headers)) sent.set(name, value);
    const fail = (problem: string): never => {
      if (init?.method === "POST" && !init.signal?.aborted) onProblem(problem);
      throw new Error(problem);
    };
    const response = await fetch(url, { ...init, headers: sent, redirect: "manual" }).catch(
      (error) => (init?.signal?.aborted ? Promise.reject(error) : fail(explainNetwork(error, url))),
    );
    const problem =
      init?.method === "POST" && (await explainResponse(response, url, sent, orSignIn));
    return problem ? fail(problem) : response;
  };
}

function explainNetwork(error: Error, { host }: URL): string {
  const { code = "", message = error.message } = (error.cause ?? {}) as NodeJS.ErrnoException;
  if (code === "ECONNREFUSED")
    return `The connection to ${host} was refused. Check that the server is running, and on that port.`;
  if (/ENOTFOUND|EAI_AGAIN/.test(code))
    return `The name ${host} was not found. Check its spelling and its DNS records.`;
  if (/CERT|SSL|TLS|SIGNATURE/.test(code))
    return `TLS with ${host} failed (${code}). Check its certificate, or use http:// if it has none.`;
  return `The connection to ${host} failed (${code || message}). Check the URL, and the server's log.`;
}

async function explainResponse(
  response: Response,
  url: URL,
  sent: Headers,
  orSignIn: boolean,
): Promise<string | undefined> {
  const { status, headers } = response;
  const type = headers.get("content-type") ?? "";
  const location = headers.get("location");

  if (status >= 300 && status < 400 && location && URL.canParse(location, url)) {
    const next = new URL(location, url);
    if (/(^|\.)vercel\.com$/.test(next.hostname)) return PROTECTION;
    if (next.origin === url.origin && next.pathname === `${url.pathname}/`) {
      return `The server redirects (${status}) to add a trailing slash, and clients lose the body or the token on a redirect. In a Next app with trailingSlash, set skipTrailingSlashRedirect: true in next.config.`;
    }
    const isElsewhere =
      next.pathname.replace(/\/$/, "") !== url.pathname && !/\/mcp\/?$/.test(next.pathname);
    if (
      isElsewhere &&
      (next.host !== url.host || /log-?[io]n|sign-?in|auth|sso/i.test(next.pathname))
    ) {
      return `The server redirects to a sign-in page (${status}, to ${next.host}), which MCP clients cannot use. Exempt this path from the sign-in, and protect it with a key or OAuth.`;
    }
    return `The server redirects (${status}), and clients lose the body or the token on a redirect. Use ${next.origin}${next.pathname} instead. Nothing was sent there.`;
  }
  if ((status === 403 || status === 429) && headers.has("x-vercel-mitigated")) {
    return "Vercel's firewall answered with a challenge, which no MCP client can solve. Turn off Attack Challenge Mode, or add a bypass rule for this path.";
  }
  if (status === 401) {
    const challenge = headers.get("www-authenticate") ?? "";
    const body = await response
      .clone()
      .json()
      .catch(() => undefined);
    if (body?.protection || (!/\bBearer\b/i.test(challenge) && type.includes("html")))
      return PROTECTION;
    const renamed = [...headers.keys()].find((name) => /.www-authenticate$/.test(name));
    const hasToken = sent.has("authorization") || sent.has("x-api-key");
    if (hasToken && String(body?.error?.message).startsWith("This server needs a key or token")) {
      return "The token was sent, but did not reach the server (401). A gateway or proxy drops the Authorization header. Configure it to forward the header.";
    }
    if (!hasToken && !challenge) {
      return `A token is needed (401), but the answer has no WWW-Authenticate header, so no client can find where to sign in. ${renamed ? `A gateway renames it to ${renamed}` : "A gateway may drop it"}. Configure the gateway to forward the header unchanged.`;
    }
    if (hasToken) {
      return `The token was refused (401). Check that it is this server's, and has not expired.${await quoteServerMessage(response)}`;
    }
    const metadata = /resource_metadata="([^"]+)"/.exec(challenge)?.[1];
    // OAuth never works at a deployment's own URL, so --or-sign-in skips the check of the resource
    // URL.
    const path = metadata ? ` ${await walkOAuthPath(metadata, orSignIn ? undefined : url)}` : "";
    return `A token is needed (401). Pass --token, or set MCP_TOKEN.${path}`;
  }
  if (status === 404)
    return `There is no MCP endpoint at this path (404). Check the URL, which usually ends in /mcp, and that the deployment has finished.${await quoteServerMessage(response)}`;
  if (status === 429)
    return "The rate limit was reached (429). Wait a minute, or raise MCP_RATE_LIMIT.";
  if (status >= 500)
    return `The server failed (${status}). Check its log, and its settings.${await quoteServerMessage(response)}`;
  if (type.includes("html")) {
    return `The answer is an HTML page (${status}), not MCP. Check that the URL is the endpoint, and that no login page or proxy is in front of it.`;
  }
  return undefined;
}

async function quoteServerMessage(response: Response): Promise<string> {
  const body = await response.json().catch(() => undefined);
  const message = body?.error?.message ?? body?.error_description;
  return typeof message === "string" && message.length <= 500 ? ` It says: ${message}` : "";
}
