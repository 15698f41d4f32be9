import { parseArgs } from "node:util";
import { CLIENTS } from "../clients/table.ts";
import type { Client, Target } from "../clients/types.ts";
import { UsageError } from "../commands/run-command.ts";
import { quote } from "../text.ts";
import { readEndpoint } from "../url.ts";

export const CONNECTABLE = CLIENTS.filter((client) => client.file ?? client.stdioCommand);

export const USAGE = `Usage: npm run connect -- <client> [url] [options]

Clients: ${CONNECTABLE.map(({ id }) => id).join(", ")}
With no client, lists them and their files. The URL defaults to the dev server.

  --name NAME            The entry's name (default: the server's)
  --scope user|project   Which config file to edit (default: user)
  --config FILE          Edit this file instead
  --auth open|key|oauth  With key, the client sends MCP_TOKEN (default: open)
  --stdio                Run the tools as a local process, with no URL
  --remove               Take the entry out
  --dry-run              Show the change, and write nothing`;

export interface Options {
  client?: Client;
  target: Target;
  scope: "user" | "project";
  config?: string;
  stdio: boolean;
  remove: boolean;
  dryRun: boolean;
}

export type Named = { name: string; path: string };

export function readOptions(args: string[], server: Named): Options {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      name: { type: "string", default: server.name },
      scope: { type: "string", default: "user" },
      config: { type: "string" },
      auth: { type: "string", default: "open" },
      stdio: flag,
      remove: flag,
      "dry-run": flag,
    },
  });
  const { name, scope, config, auth, stdio, remove } = values;
  const [id, urlArgument, extra] = positionals;
  const client = CONNECTABLE.find((known) => known.id === id?.toLowerCase());
  const url = readEndpoint(urlArgument ?? "http://localhost:3030", server.path)?.href;

  if (id !== undefined && !client)
    throw new UsageError(`${quote(id)} is not a client that this command can set up.`);
  if (!url || extra !== undefined)
    throw new UsageError("Give one http(s) URL, such as https://example.com.");
  if (!/^[a-z0-9][\w-]*$/i.test(name))
    throw new UsageError("--name takes letters, digits, - and _.");
  if (scope !== "user" && scope !== "project")
    throw new UsageError("--scope takes user or project.");
  if (auth !== "open" && auth !== "key" && auth !== "oauth")
    throw new UsageError("--auth takes open, key or oauth.");
  if (stdio && (urlArgument || auth !== "open"))
    throw new UsageError("--stdio takes no URL and no --auth.");
  if (client && config && !client.file)
    throw new UsageError(`--config edits JSON, and ${client.label} has no JSON file.`);
  if (client && scope === "project" && !config && !client.file?.project) {
    throw new UsageError(`${client.label} has no project file that this command can edit.`);
  }
  return {
    client,
    target: { name, url, auth },
    scope,
    config,
    stdio,
    remove,
    dryRun: values["dry-run"],
  };
}
