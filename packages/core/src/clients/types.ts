export type Os = "macOS" | "Linux" | "Windows";

/** The server that a client is being connected to. */
export interface Target {
  name: string;
  url: string;
  auth: "open" | "key" | "oauth";
  /** The API key, for clients that cannot refer to a variable. Defaults to a placeholder. */
  key?: string;
}

export type Entry = Record<string, unknown>;

export interface ConfigFile {
  /** The top-level key that holds the servers. */
  section: string;
  /**
   * The user-level file on each OS. `~`, `%VAR%` and `${VAR:-default}` are expanded to folders. It
   * is undefined if the client treats that file as private state.
   */
  user?: Record<Os, string>;
  project?: string;
  entry(target: Target): Entry;
  /** The fields that a stdio entry needs besides `command`, `args` and `env`. */
  stdio?: Entry;
  /** The client cannot refer to a variable, so the key goes into the file. */
  inlinesKey?: boolean;
  /** Whether this is a desktop app, which runs on the Windows side when the command runs in WSL. */
  desktop?: boolean;
}

export interface Client {
  id: string;
  label: string;
  steps: string[];
  /** The last step when the server uses OAuth. */
  signIn?: string;
  /** Explains why this client cannot use an API key. */
  noKey?: string;
  /** The step that supplies the key, for a client that does not read MCP_TOKEN. */
  keyStep?: string;
  /** An extra note about the client's command, shown when the server needs a key. */
  keyNote?: string;
  /**
   * Whether requests come from the vendor's servers, in which case the server needs a public URL.
   */
  hosted?: boolean;
  file?: ConfigFile;
  /** The client's own command, shown instead of a file. */
  command?(target: Target): string;
  /**
   * The client's command for adding a stdio server. The process's command line follows after `--`.
   */
  stdioCommand?(name: string): string;
  link?(target: Target): string;
}
