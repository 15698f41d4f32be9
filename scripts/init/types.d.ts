/** What a project chose. It is kept in the project's record, so a field keeps its meaning. */
export interface Options {
  /** Made by the maker or `--here`, the whole template, or an app that `--add` was run in. */
  kind: "project" | "clone" | "app";
  name: string;
  /** False after `--blank`. */
  examples: boolean;
  /** Recipes and extras. */
  with: string[];
  /** Where the template came from, as npx takes it. */
  source?: string;
  app?: App;
  /** What it was given is known only from a commit, which may hold work of its owner's too. */
  isFromHistory?: boolean;
}

export interface App {
  /** `src/`, or nothing. */
  root: string;
  /** What an import of that folder starts with, such as `@/`. */
  alias?: string;
  /** The endpoint's. */
  path: string;
  /** Where its tools are, under `root`. By default `server/mcp`. */
  folder?: string;
  /** It has a metadata route of its own. */
  hasMetadata?: boolean;
  /** If it once had the plumbing as source: the recipes and extras that it had then. */
  sourceWith?: string[];
  /** In a record of version 1 only: those of our packages that the app had already. */
  packages?: string[];
}

/** What the command line asked for. */
export interface Flags {
  blank: boolean;
  added: string[];
  path?: string;
  dryRun: boolean;
  check: boolean;
}

/** One file as we gave it. */
export interface Gift {
  id: string;
  shape: string;
  /** Nothing if neither the record nor the project's history has it. */
  content(): Buffer | undefined;
}

export interface Given {
  release: string;
  options: Options;
  gifts: Map<string, Gift>;
  /** They were worked out, and not recorded. */
  isUncertain: boolean;
}

/** What became of a file that both the owner and the template changed. */
export type Outcome =
  "merged" | "clashed" | "waiting" | "unformatted" | "replaced" | "deleted" | "kept" | "orphaned";

/** `files`, `outcomes` and `renames` go by the project's paths, and the rest by ours. */
export interface Merge {
  files: Map<string, Buffer>;
  outcomes: Map<string, Outcome>;
  renames: Map<string, string>;
  /** For the next record. */
  gifts: Map<string, Gift>;
  bases: string[];
}
