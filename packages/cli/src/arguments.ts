import { parseArgs } from "node:util";
import { closest } from "fastest-levenshtein";
import { EXTRAS } from "./generate/project.ts";
import { isUrlPath } from "./manifest.ts";

export class UsageError extends Error {}

export interface Flags {
  blank: boolean;
  /** The recipes and extras that `--with` names. */
  added: string[];
  path?: string;
  dryRun: boolean;
  check: boolean;
  force: boolean;
}

export interface Command {
  name: "create" | "here" | "add" | "update" | "help" | "version";
  folder: string;
  flags: Flags;
}

const FLAG = { type: "boolean", default: false } as const;
const OPTIONS = {
  here: FLAG,
  add: FLAG,
  update: FLAG,
  help: { ...FLAG, short: "h" },
  version: { ...FLAG, short: "v" },
  blank: FLAG,
  check: FLAG,
  force: FLAG,
  "dry-run": FLAG,
  path: { type: "string" },
  with: { type: "string", multiple: true },
} as const;
const COMMANDS = ["here", "add", "update", "help", "version"] as const;
/** The flags that only some commands take. */
const COMMANDS_FOR_FLAG: Record<string, Command["name"][]> = {
  blank: ["create", "here"],
  "dry-run": ["here", "add", "update"],
  check: ["update"],
  force: ["update"],
  path: ["add"],
};

export function usage(recipes: string[]): string {
  return `Usage: next-mcp-starter <folder> [--blank] [--with a,b]
       next-mcp-starter --here [--blank] [--with a,b] [--dry-run]
       next-mcp-starter --add [--path P] [--with a,b] [--dry-run]
       next-mcp-starter --update [--with a,b] [--force] [--dry-run | --check]

  <folder>     Create an MCP server project in a new or empty folder
  --here       Turn the clone of the template in this folder into a project
  --add        Add a server to the Next app in this folder
  --update     Update the project in this folder to this release

  --blank      Keep only the echo and get_server_time tools, and leave out the extras
  --with a,b   Add recipes (${recipes.join(", ")}) or extras (${Object.keys(EXTRAS).join(", ")})
               In an app that was set up with --add, --with also accepts views
  --path P     The endpoint's path (default: /api/mcp, or the next free one)
  --force      Also replace the edited files that stopped an update
  --dry-run    List the changes, and write nothing
  --check      Exit with 3 if a newer release is available, and write nothing
  -v, --version, -h, --help

A command also works without its dashes, as in next-mcp-starter update.
With no arguments in a terminal, the CLI asks what to create.
Exit codes: 1 if the command failed, 2 for bad usage, and 3 if an update needs your attention.`;
}

export function parseCommand(argv: string[], recipes: string[]): Command {
  // npm needs `--` before flags, and pnpm passes it on.
  const { values, positionals } = parse(argv.filter((arg) => arg !== "--"));
  // `update` means the same as `--update`.
  const folders = positionals.filter((word) => !COMMANDS.some((name) => name === word));
  const [folder = ""] = folders;
  const names = [
    ...COMMANDS.filter((name) => values[name] || positionals.includes(name)),
    ...folders.map(() => "create" as const),
  ];
  const name = chooseCommand(names);
  if (name !== "help") checkFlagsApply(values, name);

  const path = values.path
    ?.trim()
    .replace(/^\/*|\/+$/g, "")
    .replace(/^/, "/");
  if (path && !isUrlPath(path)) throw new UsageError("--path takes a path such as /api/mcp.");
  const { blank, check, force, "dry-run": dryRun } = values;
  return {
    name,
    folder,
    flags: { blank, check, force, dryRun, path, added: readWith(values.with ?? [], recipes) },
  };
}

function chooseCommand(names: Command["name"][]): Command["name"] {
  if (names.includes("help")) return "help";
  if (names.includes("version")) return "version";
  const [name, ...others] = names;
  if (name && others.length === 0) return name;
  throw new UsageError("Give one folder, or one of --here, --add and --update.");
}

function checkFlagsApply(values: Record<string, unknown>, name: Command["name"]): void {
  for (const [flag, commands] of Object.entries(COMMANDS_FOR_FLAG)) {
    const isGiven = values[flag] !== undefined && values[flag] !== false;
    if (!isGiven || commands.includes(name)) continue;
    const needed = commands.map((one) => (one === "create" ? "a folder" : `--${one}`));
    throw new UsageError(`--${flag} needs ${needed.join(" or ")}.`);
  }
}

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const unknown = tokens.find(
    (token) => token.kind === "option" && !Object.hasOwn(OPTIONS, token.name),
  );
  if (unknown?.kind === "option") {
    throw new UsageError(
      `Unknown option ${unknown.rawName}. Did you mean --${closest(unknown.name, Object.keys(OPTIONS))}?`,
    );
  }
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (cause) {
    throw new UsageError((cause as Error).message, { cause });
  }
}

function readWith(values: string[], recipes: string[]): string[] {
  // PowerShell passes a,b as "a b".
  const names = [
    ...new Set(
      values
        .join()
        .toLowerCase()
        .match(/[^\s,]+/g),
    ),
  ].sort();
  // `docs` was an extra in release 1.0.0. It now changes nothing.
  const known = [...recipes, ...Object.keys(EXTRAS), "views", "docs"];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new UsageError(`There is no recipe or extra named ${JSON.stringify(unknown)}.`);
  return names;
}
