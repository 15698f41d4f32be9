/** Text as one word of a POSIX shell command, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * A URL as one word in any shell. cmd.exe keeps single quotes, so this uses double quotes, except
 * around the rare characters that a POSIX shell or PowerShell would expand between them.
 */
export function quoteUrl(url: string): string {
  const word = shellWord(url);
  return word === url || /["$`\\!]/.test(url) ? word : `"${url}"`;
}

/** The token is named, never shown. */
export function curlCommand(url: string, message: object, withToken: boolean): string {
  return [
    `curl ${quoteUrl(url)}`,
    "-H 'Content-Type: application/json'",
    ...(withToken ? ['-H "Authorization: Bearer $MCP_TOKEN"'] : []),
    `-d ${shellWord(JSON.stringify(message))}`,
  ].join(" \\\n  ");
}
