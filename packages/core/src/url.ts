export function isLoopback(hostname: string): boolean {
  return /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname);
}

/** An http(s) URL as people type it. With no scheme it is https, or http on loopback. */
export function readUrl(typed: string): URL | undefined {
  const text = typed.trim();
  const hasScheme = text.includes("://");
  const full = hasScheme ? text : `http://${text}`;
  if (/\s|^\/|^https?:?\/(?!\/)|^https?\/\//i.test(text) || !URL.canParse(full)) return undefined;
  const url = new URL(full);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  // URL allows quotes, `$`, `;` and a leading `-` in a host, and hosts end up in commands.
  if (!/^(\w[\w.-]*|\[[\da-f:]+\])$/.test(url.hostname)) return undefined;
  return hasScheme || isLoopback(url.hostname) ? url : new URL(`https://${text}`);
}

/** The endpoint that a typed origin or URL stands for: a bare origin gains `path`. */
export function readEndpoint(typed: string, path: string): URL | undefined {
  const url = readUrl(typed);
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

/** Where an issuer's metadata may be: RFC 8414's place, then the two that OpenID providers use. */
export function issuerMetadataUrls(issuer: string): Set<string> {
  const { origin, pathname } = new URL(issuer);
  const path = pathname.replace(/\/$/, "");
  return new Set([
    `${origin}/.well-known/oauth-authorization-server${path}`,
    `${origin}/.well-known/openid-configuration${path}`,
    `${origin}${path}/.well-known/openid-configuration`,
  ]);
}
