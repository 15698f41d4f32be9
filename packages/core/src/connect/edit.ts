import { isDeepStrictEqual } from "node:util";
import type { Client, ConfigFile, Entry } from "../clients/types.ts";
import { readConfig, writeConfig } from "./config-file.ts";
import { readEntry, writeEntry } from "./config-text.ts";
import { mergeEntry } from "./entry.ts";
import type { Options } from "./options.ts";

/**
 * Sets our entry in a client's file, or removes it if `wanted` is undefined. Returns the report.
 */
export function edit(
  client: Client,
  file: ConfigFile,
  path: string,
  wanted: Entry | undefined,
  options: Options,
): string {
  const { name, auth } = options.target;
  const { text, needsRecoding } = readConfig(path);
  const old = readEntry(text, file.section, name);
  const entry = wanted && mergeEntry(old, wanted);
  const same = isDeepStrictEqual(old, entry);
  if (same && !(entry && needsRecoding)) {
    return `Nothing to change: "${name}" is ${entry ? "already" : "not"} in ${path}.`;
  }
  const edited = same ? text : writeEntry(text, file.section, name, entry);
  if (!isDeepStrictEqual(readEntry(edited, file.section, name), entry)) {
    throw new Error("the edit did not read back as intended");
  }

  const change = [...toDiffLines("-", name, old), ...toDiffLines("+", name, entry)].join("\n");
  if (options.dryRun) return `${change}\n\nThis would be written to ${path}. Nothing was changed.`;
  const backup = writeConfig(path, edited);
  const keyNote = file.inlinesKey
    ? "The key is in that file, so keep it private."
    : `Set MCP_TOKEN wherever ${client.label} starts.`;
  return [
    `${change}\n`,
    entry ? `Wrote "${name}" to ${path}.` : `Removed "${name}" from ${path}.`,
    backup && `The old file is at ${backup}.`,
    entry && auth === "key" && keyNote,
    `Restart ${client.label}: quit it fully, and open it again.`,
  ]
    .filter(Boolean)
    .join("\n");
}

/**
 * Formats an entry as diff lines. Headers, variables and queries may be secret, so they are hidden.
 */
function toDiffLines(sign: string, name: string, entry: unknown): string[] {
  if (entry === undefined) return [];
  const hide = (key: string, value: unknown): unknown => {
    if (typeof value !== "string" || /^(type|transport|command|PATH|MCP_SCRIPT|WSLENV)$/.test(key))
      return value;
    if (/^(Bearer |Authorization:)\$\{[\w:]+\}$/.test(value)) return value;
    if (/^https?:/.test(value)) return value.replace(/\?.*/, "?[hidden]");
    // Show arguments only for the entry that we write, because an existing entry's may include a
    // key.
    return sign === "+" && /^\d+$/.test(key) ? value : "[hidden]";
  };
  return `"${name}": ${JSON.stringify(entry, hide, 2)}`
    .split("\n")
    .map((line) => `${sign} ${line}`);
}
