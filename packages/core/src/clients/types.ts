export type Os = "macOS" | "Linux" | "Windows";

/** The server that a client is being connected to. */
export interface Target {
  name: string;
  url: string;
  auth: "open" | "key" | "oauth";
  /** The key itself, for clients that cannot refer to a variable. A placeholder when absent. */
  key?: string;
}

export type Entry = Record<string, unknown>;

export interface ConfigFile {
  /** The top-level key that holds the servers. */
  section: string;
  /** `~`, `%VAR%` and `${VAR:-default}` stand for folders. Absent where the file is private state. */
  user?: Record<Os, string>;
  project?: string;
  entry(target: Target): Entry;
  /** What an entry that starts a process needs besides `command`, `args` and `env`. */
  stdio?: Entry;
  /** The client cannot refer to a variable, so the key goes into the file. */
  inlinesKey?: boolean;
  /** Seen from WSL, this is a Windows app. */
  desktop?: boolean;
}

export interface Client {
  id: string;
  label: string;
  steps: string[];
  /** The last step when the server uses OAuth. */
  signIn?: string;
  /** Why a key is of no use here. */
  noKey?: string;
  /** How it is given a key, where that is not through MCP_TOKEN. */
  keyStep?: string;
  /** What else to know about its command, when the server needs a key. */
  keyNote?: string;
  /** Its requests come from the vendor's servers, so it needs a public URL. */
  hosted?: boolean;
  file?: ConfigFile;
  /** The client's own command, shown instead of a file. */
  command?(target: Target): string;
  /** The same for a local process, which follows it after `--`. */
  stdioCommand?(name: string): string;
  link?(target: Target): string;
}
