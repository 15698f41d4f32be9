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
  /** Those of our packages that the app had already. Their versions stay its own business. */
  packages: string[];
}

/** What the command line asked for. */
export interface Flags {
  blank: boolean;
  added: string[];
  path?: string;
  dryRun: boolean;
}
