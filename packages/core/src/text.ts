/** Truncates text to `length` characters, so a caller cannot make an error or a log line huge. */
export function clip(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** Truncates and quotes a caller's text for use in an error message. */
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

/** Sanitizes the name that a client reports, and returns it as one short line. */
export function clientName(sent: unknown): string | undefined {
  if (typeof sent !== "string") return undefined;
  return (
    clip(sent)
      .toWellFormed()
      .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ")
      .trim() || undefined
  );
}
