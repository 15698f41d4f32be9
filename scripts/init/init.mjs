#!/usr/bin/env node
// Plain JavaScript with no imports from packages, because npx installs no dev dependencies.
import { parseArgs } from "node:util";
import { add } from "./commands/add.mjs";
import { create } from "./commands/create.mjs";
import { here } from "./commands/here.mjs";
import { update } from "./commands/update.mjs";
import { EXTRAS } from "./plan.mjs";
import { recipeNames } from "./recipes.mjs";
import { isPath } from "./record.mjs";
import { readTemplate, UNPACKED } from "./template.mjs";

const template = readTemplate();
// Every project has the docs, and every project but an app has views.
const NAMES = [...recipeNames(template), ...Object.keys(EXTRAS), "views", "docs"];
const USAGE = `Usage: next-mcp-starter <folder> [--blank] [--with a,b]
       next-mcp-starter --here [--blank] [--with a,b] [--dry-run]
       next-mcp-starter --add [--path P] [--with a,b] [--dry-run]
       next-mcp-starter --update [--with a,b] [--dry-run | --check]

  <folder>     Make an MCP server project in a new or empty folder
  --here       Turn the clone of the template in this folder into one
  --add        Put a server into the Next app in this folder
  --update     Bring the project in this folder up to this template

  --blank      Keep only echo and get_server_time, and leave out the extras
  --with a,b   Add recipes (${recipeNames(template).join(", ")}), extras (${Object.keys(EXTRAS).join(", ")}) or, in an app, views
  --path P     The endpoint's path (default: /api/mcp, or the next that is free)
  --dry-run    Say what would change, and change nothing
  --check      The same, and exit with 3 if an update is waiting

Exits with 1 for a refusal, 2 for bad usage, and 3 for an update that left something to resolve.`;

try {
  process.exitCode = 2;
  const { values, folder, flags } = readArguments();
  process.exitCode = 1;
  const missing = !values.here && UNPACKED.find((path) => !template.has(path));
  if (missing)
    throw new Error(`This template has no ${missing}. Pack it again, without --ignore-scripts.`);
  let code = 0;
  if (values.help) console.log(USAGE);
  else if (values.here) await here(template, flags);
  else if (values.add) add(template, flags);
  else if (values.update) code = await update(template, flags);
  else create(template, flags, folder);
  process.exitCode = code;
} catch (error) {
  const { message } = /** @type {Error} */ (error);
  console.error(process.exitCode === 2 ? `${message}\n\n${USAGE}` : message);
}

/** @returns {{ values: Record<string, unknown>, folder: string, flags: import("./types").Flags }} */
function readArguments() {
  const flag = /** @type {const} */ ({ type: "boolean", default: false });
  const { values, positionals } = parseArgs({
    args: process.argv.slice(2).filter((arg) => arg !== "--"),
    allowPositionals: true,
    options: {
      here: flag,
      add: flag,
      update: flag,
      blank: flag,
      check: flag,
      "dry-run": flag,
      help: { ...flag, short: "h" },
      path: { type: "string" },
      with: { type: "string", multiple: true, default: [] },
    },
  });
  // PowerShell passes a,b as "a b".
  const added = [
    ...new Set(
      values.with
        .join()
        .toLowerCase()
        .match(/[^\s,]+/g),
    ),
  ].sort();
  const unknown = added.find((name) => !NAMES.includes(name));
  if (unknown) throw new Error(`There is no recipe or extra named ${JSON.stringify(unknown)}.`);
  const commands = [...positionals, values.here, values.add, values.update].filter(Boolean);
  if (!values.help && commands.length !== 1)
    throw new Error("Give one folder, or one of --here, --add and --update.");
  if (values["dry-run"] && positionals.length > 0)
    throw new Error("--dry-run needs --here, --add or --update.");
  if (values.blank && (values.add || values.update))
    throw new Error("--blank needs a folder, or --here.");
  if (values.check && !values.update) throw new Error("--check needs --update.");
  if (values.path !== undefined && !values.add) throw new Error("--path needs --add.");
  const path = values.path
    ?.trim()
    .replace(/^\/*|\/+$/g, "")
    .replace(/^/, "/");
  if (path && !isPath(path)) throw new Error("--path takes a path such as /api/mcp.");
  return {
    values,
    folder: positionals[0] ?? "",
    flags: {
      blank: values.blank,
      added,
      path,
      dryRun: values["dry-run"] || values.check,
      check: values.check,
    },
  };
}
