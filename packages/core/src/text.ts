/** Shortens a caller's text, so that an error or a log line cannot be made huge. */
export function clip(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** A caller's text as it appears in an error message. */
export function quote(text: string): string {
  return JSON.stringify(clip(text));
}

/** Hides the given secrets, and the password of any URL. */
export function redact(text: string, secrets: (string | undefined)[]): string {
  return secrets
    .filter((secret): secret is string => Boolean(secret))
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text)
    .replace(/(:\/\/[^\s/:@]*:)[^\s/]+@/g, "$1[hidden]@");
}

/** What a client calls itself, as one short line. */
export function clientName(sent: unknown): string | undefined {
  if (typeof sent !== "string") return undefined;
  return (
    clip(sent)
      .toWellFormed()
      .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ")
      .trim() || undefined
  );
}
