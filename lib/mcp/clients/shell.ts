import { shellWord } from "./shell-word.mjs";

/** The token is named, never shown. */
export function curlCommand(url: string, message: object, withToken: boolean): string {
  return [
    `curl ${shellWord(url)}`,
    "-H 'Content-Type: application/json'",
    ...(withToken ? ['-H "Authorization: Bearer $MCP_TOKEN"'] : []),
    `-d ${shellWord(JSON.stringify(message))}`,
  ].join(" \\\n  ");
}
