/** Quotes any text as a single word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Quotes a URL as a single word for any shell. cmd.exe treats single quotes literally, so this uses
 * double quotes, unless the URL has a character that a POSIX shell or PowerShell would expand
 * inside them.
 */
export function quoteUrl(url: string): string {
  const word = shellWord(url);
  return word === url || /["$`\\!]/.test(url) ? word : `"${url}"`;
}

/** Builds a curl command. It refers to the token as `$MCP_TOKEN` and never includes its value. */
export function curlCommand(url: string, message: object, withToken: boolean): string {
  return [
    `curl ${quoteUrl(url)}`,
    "-H 'Content-Type: application/json'",
    ...(withToken ? ['-H "Authorization: Bearer $MCP_TOKEN"'] : []),
    `-d ${shellWord(JSON.stringify(message))}`,
  ].join(" \\\n  ");
}
