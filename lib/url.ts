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
  // URL allows quotes, `$` and `;` in a host. No real one has them, and hosts end up in commands.
  if (!/^([\w.-]+|\[[\da-f:]+\])$/.test(url.hostname)) return undefined;
  return hasScheme || isLoopback(url.hostname) ? url : new URL(`https://${text}`);
}

/** The endpoint that a typed origin or URL stands for: a bare origin gains /mcp. */
export function readEndpoint(typed: string): URL | undefined {
  const url = readUrl(typed);
  if (!url) return undefined;
  url.pathname = url.pathname.replace(/\/+$/, "") || "/mcp";
  url.hash = "";
  return url;
}

/** Whether a URL is safe to fetch signing keys from. */
export function isSecure(text: string): boolean {
  const url = /^https?:\/\//i.test(text) ? readUrl(text) : undefined;
  return url !== undefined && (url.protocol === "https:" || isLoopback(url.hostname));
}
