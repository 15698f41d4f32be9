// The types that all modules share. They are declared here to avoid import cycles.
import type {
  CallToolResult,
  GetPromptResult,
  Implementation,
  InputRequiredResult,
  McpServer,
  McpServerOptions,
  Prompt as PromptListing,
  ReadResourceResult,
  Resource as ResourceListing,
  Result,
  ServerContext,
  Tool as ToolListing,
  UriTemplate,
} from "@modelcontextprotocol/server";

/** A value, or a promise of that value. */
export type Awaitable<T> = T | PromiseLike<T>;

/** The identity behind a request. */
export interface Caller {
  /** `key:<fingerprint>`, `user:<subject>`, `token:<your id>`, `ip:<address>`, or `local`. */
  id: string;
  /** How the caller authenticated. `token` means that your `verifyToken` accepted the caller. */
  kind: "key" | "oauth" | "token" | "anonymous";
  /** The scopes of the caller's token. An API key has `["*"]`, which passes every scope check. */
  scopes: string[];
  /** The verified claims of the caller's token. */
  claims?: Record<string, unknown>;
}

/** The second argument of every handler. */
export interface Context {
  /** Aborts when the caller cancels or disconnects, or the call times out. Pass it to `fetch`. */
  signal: AbortSignal;
  /** Reports progress if the client asked for it. A value is sent only if `done` has increased. */
  progress(done: number, total?: number, message?: string): Promise<void>;
  /** Who is calling. */
  caller: Caller;
  /**
   * The name that the client reports, or else its user agent. It is unverified, so never trust it.
   */
  client?: string;
  /** The HTTP request's headers. They are empty over stdio. */
  headers: Headers;
  /** The ID under which this request is logged. */
  requestId: string;
  /** The SDK's own context. It is undefined when the call came through the plain HTTP API. */
  sdk: ServerContext | undefined;
}

/** The state of one request. Guards fill it in, and each handler's `Context` is derived from it. */
export interface RequestContext extends Omit<Context, "progress"> {
  /** The server that handles the request. */
  server: Server;
  /** The caller's tool filter. It is undefined if the caller asked for every tool. */
  toolFilter?: ToolFilter;
  /** The API key or token that the caller sent. */
  token?: string;
  /** The number of messages in the body, if there is more than one. */
  batchSize?: number;
  /** Receives progress updates instead of the client. */
  progress?: Context["progress"];
  /**
   * Receives the handler's own promise, which may outlive a call that timed out or was canceled.
   */
  onHandler?(running: Promise<unknown>): void;
  /**
   * Whether the caller waits for the result however long it takes, so a job runs as a plain tool.
   */
  runsToEnd?: boolean;
  /** Records the outcome for the request's log line. Pass `cause` if the error was unexpected. */
  report(outcome: string, cause?: unknown): void;
}

/** The subset of tools that a caller asked for, in the URL or in headers. */
export interface ToolFilter {
  /** Whether to keep only the tools that have `readOnlyHint`. */
  readonly: boolean;
  /** The toolsets to keep. If it is undefined, all are kept. */
  toolsets?: string[];
}

/** A tool, resource or prompt that can be hidden from some callers. */
export interface Restricted {
  /**
   * Return false to hide the item from a caller. It is then not listed, and is reported as unknown.
   */
  allow?(caller: Caller): Awaitable<boolean>;
}

/** Functions that suggest completions for partial input, keyed by argument or variable name. */
export type Completers = Record<string, (typed: string, context: Context) => Awaitable<string[]>>;

/** A tool, as returned by `defineTool` or `defineJob`. */
export interface Tool<N = string, Args = unknown, Output = unknown> extends Restricted {
  /** The name that clients call. */
  name: N;
  /** The scopes that a token needs to call the tool. */
  scopes: string[];
  /** The toolset that the tool belongs to. */
  toolset?: string;
  /** Former names that can still be called. */
  aliases?: string[];
  /** The same as the listing's `readOnlyHint`, but available without converting the schemas. */
  isReadOnly?: boolean;
  /** The tool's entry in `tools/list`. */
  listing: ToolListing;
  /** The resources that serve the tool's view. */
  resources: Resource[];
  /** This is never set at run time. It only carries the types that `ViewProps` infers. */
  types?: { args: Args; output: Output };
  /** Coerces and validates arguments without running the handler. */
  readArguments(args: unknown): Promise<unknown>;
  /**
   * Calls the tool. Every route uses this method, and it rejects only with errors that are safe to
   * show. If `defer` is given, this validates the arguments and then lets `defer` run the handler
   * and produce the result.
   */
  call(
    args: unknown,
    request: RequestContext,
    defer?: (work: Work) => Promise<ToolResult>,
  ): Promise<ToolResult>;
}

/** The result of a tool call, or a request for input from the user (elicitation). */
export type ToolResult = CallToolResult | InputRequiredResult;

/** A handler that is bound to validated arguments and has not run yet. */
export type Work = (request: RequestContext) => Promise<ToolResult>;

/** A resource or resource template, as returned by `defineResource`. */
export interface Resource extends Restricted {
  listing: ResourceListing;
  isTemplate: boolean;
  /** Whether the resource is left out of lists. It can still be read. */
  isUnlisted?: boolean;
  template: UriTemplate;
  complete: Completers;
  read(uri: string, request: RequestContext): Promise<ReadResourceResult | InputRequiredResult>;
}

/** A prompt, as returned by `definePrompt`. */
export interface Prompt extends Restricted {
  listing: Omit<PromptListing, "arguments">;
  argsSchema: Record<string, unknown>;
  complete: Completers;
  get(args: unknown, request: RequestContext): Promise<GetPromptResult | InputRequiredResult>;
}

/**
 * A hook that wraps every tool call. `next()` runs the tool and returns its result. `args` holds
 * the arguments before validation.
 */
export type AroundCall = (
  call: { tool: ToolListing; args: unknown; context: Context },
  next: () => Promise<ToolResult>,
) => Awaitable<ToolResult>;

type Verified = { id: string | number; scopes?: string[]; claims?: Record<string, unknown> };

/**
 * The options of `defineServer`. It also accepts the SDK's server fields, such as `version`,
 * `title` and `instructions`. `name` may contain lowercase letters, digits and hyphens.
 */
export interface ServerDefinition
  extends Pick<Implementation, "name" | "version" | "title" | "websiteUrl" | "icons">,
    Pick<McpServerOptions, "instructions" | "requestState" | "extensions"> {
  /** Says what the server does. Clients and the landing page show it. */
  description: string;
  /** The public path of the MCP endpoint, which must match its route. Defaults to `/mcp`. */
  path?: string;
  /** Makes the endpoint return 503 in production if no API key, issuer or `verifyToken` is set. */
  requireAuth?: boolean;
  /** The tools, from `defineTool` or `defineJob`. */
  tools?: Tool[];
  /** The resources, from `defineResource`. */
  resources?: Resource[];
  /** The prompts, from `definePrompt`. */
  prompts?: Prompt[];
  /** Receives the SDK's server on each request. Use it for code that is written against the SDK. */
  setup?(mcp: McpServer, context: Pick<Context, "caller" | "headers">): unknown;
  /**
   * Verifies a token with your own logic. Return the caller's identity, or nothing to reject the
   * token. Setting this option makes the server require authentication.
   */
  verifyToken?(
    token: string,
    request: { headers: Headers },
  ): Awaitable<Verified | null | undefined | false>;
  /**
   * The OAuth issuers where clients sign in. They are listed in the OAuth metadata, which a 401
   * links to. No token is verified against them: `verifyToken` alone decides, and is required.
   */
  authorizationServers?: string[];
  /** Wraps each tool call. `next()` returns the result. Throw a `ToolError` to reject the call. */
  aroundCall?: AroundCall;
  /** Receives each unexpected error, unmasked. Use it to send errors to a monitoring service. */
  onError?(error: unknown, context: Pick<Context, "requestId" | "caller" | "headers">): unknown;
}

/** A server, as returned by `defineServer`. */
export interface Server extends Omit<ServerDefinition, "tools" | "resources" | "prompts"> {
  /** The public path of the MCP endpoint. */
  path: string;
  /** The tools, keyed by name. */
  tools: Map<string, Tool>;
  /** The tools, keyed by their former names. */
  aliases: Map<string, Tool>;
  /** The names of all toolsets, sorted. */
  toolsets: string[];
  /** Whether the read-only filter could remove any tool. */
  hasWriteTools: boolean;
  /**
   * The resources, keyed by URI. Fixed URIs come before the templates that might also match them.
   */
  resources: Map<string, Resource>;
  /** The prompts, keyed by name. */
  prompts: Map<string, Prompt>;
  /** Whether every caller is guaranteed to get the same lists. */
  isUniform: boolean;
  /** The SDK's first `tools/list` result. It is cached only if it is the same for every caller. */
  toolList?: Result;
}
