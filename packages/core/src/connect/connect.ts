import { basename, isAbsolute, relative, resolve } from "node:path";
import { shellWord } from "../clients/shell.ts";
import type { Client, ConfigFile, Entry } from "../clients/types.ts";
import { UsageError } from "../commands/run-command.ts";
import { cleanToken } from "../env/values.ts";
import { follow, readConfig } from "./config-file.ts";
import { readEntry } from "./config-text.ts";
import { edit } from "./edit.ts";
import { remoteEntry, stdioEntry } from "./entry.ts";
import { type Machine, userFile } from "./machine.ts";
import { CONNECTABLE, type Named, type Options, readOptions } from "./options.ts";

/** Runs the connect command with these arguments, and returns the report to print. */
export function connect(args: string[], server: Named, machine: Machine): string {
  const options = readOptions(args, server);
  const { client } = options;
  if (!client)
    return CONNECTABLE.map(
      (each) => `${each.id.padEnd(16)}${describeState(each, options, machine)}`,
    ).join("\n");
  const path = configPathFor(client, options, machine);
  if (!path || !client.file) return describeClientCommand(client, options, machine);
  const entry = options.remove ? undefined : entryFor(client, client.file, path, options, machine);
  try {
    return edit(client, client.file, path, entry, options);
  } catch (error) {
    throw new Error(`${path} was left as it is: ${(error as Error).message}.`);
  }
}

function configPathFor(
  client: Client,
  { config, scope }: Options,
  machine: Machine,
): string | undefined {
  if (config)
    return resolve(
      machine.cwd,
      config.replace(/^~(?=[/\\])/, () => machine.home),
    );
  if (scope === "user") return userFile(client, machine);
  return client.file?.project && resolve(machine.cwd, client.file.project);
}

function describeState(client: Client, options: Options, machine: Machine): string {
  let path: string | undefined;
  try {
    path = configPathFor(client, options, machine);
    if (!path || !client.file)
      return options.scope === "user" ? "set up by its own command" : "has no project file to edit";
    const entry = readEntry(readConfig(path).text, client.file.section, options.target.name);
    return `${(entry ? "connected" : "not connected").padEnd(15)}${path}`;
  } catch (error) {
    return `${"unreadable".padEnd(15)}${path ?? ""} (${(error as Error).message})`;
  }
}

function describeClientCommand(
  client: Client,
  { target, stdio, remove }: Options,
  machine: Machine,
): string {
  let command = client.command?.(target) ?? "";
  if (remove) command = `${command.split(" ")[0]} mcp remove ${target.name}`;
  else if (stdio) {
    // The user runs this command in a terminal, so the user's own PATH applies.
    const words = [machine.node, resolve(machine.root, "scripts/stdio.mjs")];
    const quoted = words.map(machine.os === "Windows" ? (word) => `"${word}"` : shellWord);
    command = `${client.stdioCommand?.(target.name)} -- ${quoted.join(" ")}`;
  }
  const key =
    target.auth === "key" && !remove ? `\n\nSet MCP_TOKEN wherever ${client.label} starts.` : "";
  const note = key && !stdio && machine.os === "Windows" && client.keyNote;
  return `${client.label} manages its own file, so nothing was written. Run this, then restart it:\n\n  ${command}${key}${note ? ` ${note}` : ""}`;
}

function entryFor(
  client: Client,
  file: ConfigFile,
  path: string,
  options: Options,
  machine: Machine,
): Entry {
  const { target, stdio, scope, config } = options;
  if (client.id === "vscode" && basename(path) === "mcp.json") {
    throw new UsageError(
      "VS Code's mcp.json has an older format. Use --scope project, or no --config.",
    );
  }
  if (stdio) return stdioEntry(client, machine);
  if (target.auth !== "key" || !file.inlinesKey) return remoteEntry(client, file, target, machine);

  const isInside = (folder: string): boolean => {
    const relativePath = relative(follow(folder), follow(path));
    return !relativePath.startsWith("..") && !isAbsolute(relativePath);
  };
  const isProjectFile = file.project && path.replaceAll("\\", "/").endsWith(`/${file.project}`);
  if (scope === "project" || isProjectFile || (config && isInside(machine.root))) {
    throw new UsageError(
      `${client.label} needs the key itself, and project files are often shared. Use --scope user.`,
    );
  }
  const key = cleanToken(machine.variables.MCP_TOKEN ?? "");
  if (!key)
    throw new UsageError(
      `${client.label} needs the key itself. Set MCP_TOKEN to it, and run this again.`,
    );
  return remoteEntry(client, file, { ...target, key }, machine);
}
