export function isLoopback(hostname: string): boolean {
  return /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname);
}

/**
 * Parses an http(s) URL as people type it. The scheme defaults to https, or to http on loopback.
 */
export function readUrl(input: string): URL | undefined {
  const text = input.trim();
  const hasScheme = text.includes("://");
  const full = hasScheme ? text : `http://${text}`;
  if (/\s|^\/|^https?:?\/(?!\/)|^https?\/\//i.test(text) || !URL.canParse(full)) return undefined;
  const url = new URL(full);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  // `URL` allows quotes, `$`, `;` and a leading `-` in a host, and hosts end up in shell commands.
  if (!/^(\w[\w.-]*|\[[\da-f:]+\])$/.test(url.hostname)) return undefined;
  return hasScheme || isLoopback(url.hostname) ? url : new URL(`https://${text}`);
}

/** Parses an endpoint's URL. If the input is only an origin, `path` is appended. */
export function readEndpoint(input: string, path: string): URL | undefined {
  const url = readUrl(input);
  if (!url) return undefined;
  url.pathname = url.pathname.replace(/\/+$/, "") || path;
  url.hash = "";
  return url;
}

/** Whether a URL is safe to fetch signing keys from. */
export function isSecure(text: string): boolean {
  const url = /^https?:\/\//i.test(text) ? readUrl(text) : undefined;
  return url !== undefined && (url.protocol === "https:" || isLoopback(url.hostname));
}

/** Returns the possible URLs of an issuer's metadata: RFC 8414's, then the two that OpenID uses. */
export function issuerMetadataUrls(issuer: string): Set<string> {
  const { origin, pathname } = new URL(issuer);
  const path = pathname.replace(/\/$/, "");
  return new Set([
    `${origin}/.well-known/oauth-authorization-server${path}`,
    `${origin}/.well-known/openid-configuration${path}`,
    `${origin}${path}/.well-known/openid-configuration`,
  ]);
}
