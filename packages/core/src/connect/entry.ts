import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Client, ConfigFile, Entry, Target } from "../clients/types.ts";
import { isRecord } from "../json.ts";
import { readUrl } from "../url.ts";
import { crossesWsl, type Machine } from "./machine.ts";

interface Launch extends Entry {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

export function remoteEntry(
  client: Client,
  file: ConfigFile,
  target: Target,
  machine: Machine,
): Entry {
  const entry = file.entry(target);
  if (entry.command !== "npx") return entry;
  const { args, env } = entry as Launch;
  return launch(npxScript(machine), args, env ?? {}, client, machine);
}

export function stdioEntry(client: Client, machine: Machine): Launch {
  return {
    ...client.file?.stdio,
    ...launch(join(machine.root, "scripts/stdio.mjs"), [], {}, client, machine),
  };
}

/**
 * Builds a launch command with absolute paths, because desktop apps start a process with no shell
 * and a minimal PATH.
 */
function launch(
  script: string,
  rest: string[],
  secrets: Record<string, string>,
  client: Client,
  machine: Machine,
): Launch {
  const { os, node, variables } = machine;
  const system =
    os === "Windows"
      ? [`${variables.SystemRoot ?? "C:\\Windows"}\\System32`]
      : ["/usr/local/bin", "/usr/bin", "/bin"];
  const PATH = [...new Set([dirname(node), ...system])].join(os === "Windows" ? ";" : ":");
  // Some apps split arguments at spaces, so a path with a space is passed in a variable instead.
  const hasSpace = /\s/.test(script);
  const args = hasSpace
    ? ["--eval", "import(process.env.MCP_SCRIPT)", "--", "script", ...rest]
    : [script, ...rest];
  const env = { PATH, ...(hasSpace && { MCP_SCRIPT: pathToFileURL(script).href }) };
  if (!crossesWsl(client, machine)) return { command: node, args, env: { ...env, ...secrets } };

  // `-e` skips the login shell, whose banners would break the handshake.
  const assignments = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const names = Object.keys(secrets).join(":");
  return {
    command: "wsl.exe",
    args: ["-d", variables.WSL_DISTRO_NAME ?? "", "-e", "env", ...assignments, node, ...args],
    // WSLENV passes a secret into WSL without putting it on the command line.
    ...(names && { env: { ...secrets, WSLENV: names } }),
  };
}

/** Finds npx's JavaScript file, because on Windows `npx` is a batch file, which needs a shell. */
function npxScript({ node, variables }: Machine): string {
  const script = [
    join(dirname(node), "../lib/node_modules/npm/bin/npx-cli.js"),
    join(dirname(node), "node_modules/npm/bin/npx-cli.js"),
    join(dirname(variables.npm_execpath ?? node), "npx-cli.js"),
  ].find(existsSync);
  if (script) return script;
  throw new Error(
    `npx was not found beside ${node}. Install npm, and run this with npm run connect.`,
  );
}

/**
 * Merges the user's additions to the old entry, such as a timeout or a header, into the new one.
 */
export function mergeEntry(old: unknown, entry: Entry): Entry {
  if (!isRecord(old)) return entry;
  const { type, transport, url, serverUrl, httpUrl, command, args, headers, env, ...userFields } =
    old;
  const merged: Entry = { ...entry, ...userFields };
  // The user's headers may hold secrets, so they are kept only if the origin is unchanged.
  if (isRecord(headers) && isSameOrigin(url ?? serverUrl ?? httpUrl, entry.url))
    merged.headers = { ...headers, ...(entry.headers as Entry) };
  if (isRecord(env) && entry.command) {
    const { AUTH_HEADER, MCP_SCRIPT, ...userEnv } = env;
    merged.env = { ...userEnv, ...(entry.env as Entry) };
  }
  return merged;
}

function isSameOrigin(a: unknown, b: unknown): boolean {
  const [first, second] = [a, b].map((url) => readUrl(String(url ?? ""))?.origin);
  return first !== undefined && first === second;
}
