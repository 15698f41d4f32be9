// The records that every room shares. They are here so that no two files need each other.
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

export type Awaitable<T> = T | PromiseLike<T>;

export interface Caller {
  /** `key:<fingerprint>`, `user:<subject>`, `token:<your id>`, `ip:<address>`, or `local`. */
  id: string;
  /** `token` is a caller whom your `verifyToken` accepted. */
  kind: "key" | "oauth" | "token" | "anonymous";
  /** A token's scopes. A key passes every scope check, and has `["*"]` here. */
  scopes: string[];
  /** A token's verified claims. */
  claims?: Record<string, unknown>;
}

/** A handler's second argument. */
export interface Context {
  /** Aborts when the caller cancels or disconnects, or the time is up. Pass it to `fetch`. */
  signal: AbortSignal;
  /** Tells the caller how far the work is, if it asked to be told. Only increases are sent. */
  progress(done: number, total?: number, message?: string): Promise<void>;
  caller: Caller;
  /** The name that the client gives itself, or else its user agent. Never trust it. */
  client?: string;
  headers: Headers;
  requestId: string;
  /** The SDK's own context. Absent when the call came over plain HTTP. */
  sdk: ServerContext | undefined;
}

/** The one record of a request. Guards fill it in, and a handler's `Context` is made from it. */
export interface RequestContext extends Omit<Context, "progress"> {
  server: Server;
  /** Absent if the caller asked for every tool. */
  toolFilter?: ToolFilter;
  /** The key or token that was sent. */
  token?: string;
  /** How many messages came in its body, if several. */
  batchSize?: number;
  /** Where progress goes, if not to the client. */
  progress?: Context["progress"];
  /** Is given the handler's own promise, which may outlast a call that was stopped. */
  onHandler?(running: Promise<unknown>): void;
  /** The caller waits for however long it takes, so a job runs as a plain tool. */
  runsToEnd?: boolean;
  /** Notes a failure for the log, with what was thrown if that was unexpected. */
  report(outcome: string, cause?: unknown): void;
}

export interface ToolFilter {
  readonly: boolean;
  toolsets?: string[];
}

export interface Restricted {
  /** False hides it from this caller: it is in no list, and is unknown when asked for. */
  allow?(caller: Caller): Awaitable<boolean>;
}

/** By argument or variable name: suggestions for what the user has typed so far. */
export type Completers = Record<string, (typed: string, context: Context) => Awaitable<string[]>>;

export interface Tool<N = string, Args = unknown, Output = unknown> extends Restricted {
  name: N;
  scopes: string[];
  toolset?: string;
  aliases?: string[];
  /** As its listing says, but known without reading its schemas. */
  isReadOnly?: boolean;
  /** What `tools/list` says of it. */
  listing: ToolListing;
  /** Those that serve its view. */
  resources: Resource[];
  /** Never set. It carries the types to `ViewProps`. */
  types?: { args: Args; output: Output };
  /** Checks arguments without running anything. */
  readArguments(args: unknown): Promise<unknown>;
  /**
   * The one call path behind every route. Rejects only with errors that are safe to show. With
   * `defer`, it checks the arguments, and leaves it to that to run the handler and to answer.
   */
  call(
    args: unknown,
    request: RequestContext,
    defer?: (work: Work) => Promise<ToolResult>,
  ): Promise<ToolResult>;
}

export type ToolResult = CallToolResult | InputRequiredResult;

/** A handler that has its arguments, and is yet to be run. */
export type Work = (request: RequestContext) => Promise<ToolResult>;

export interface Resource extends Restricted {
  listing: ResourceListing;
  isTemplate: boolean;
  /** It can be read, but appears in no list. */
  isUnlisted?: boolean;
  template: UriTemplate;
  complete: Completers;
  read(uri: string, request: RequestContext): Promise<ReadResourceResult | InputRequiredResult>;
}

export interface Prompt extends Restricted {
  listing: Omit<PromptListing, "arguments">;
  argsSchema: Record<string, unknown>;
  complete: Completers;
  get(args: unknown, request: RequestContext): Promise<GetPromptResult | InputRequiredResult>;
}

export type AroundCall = (
  call: { tool: ToolListing; args: unknown; context: Context },
  next: () => Promise<ToolResult>,
) => Awaitable<ToolResult>;

type Verified = { id: string | number; scopes?: string[]; claims?: Record<string, unknown> };

export interface ServerDefinition
  extends Pick<Implementation, "name" | "version" | "title" | "websiteUrl" | "icons">,
    Pick<McpServerOptions, "instructions" | "requestState" | "extensions"> {
  description: string;
  /** The endpoint's public path, which is where its route is. By default `/mcp`. */
  path?: string;
  /** In production, with no key, issuer or `verifyToken`, the endpoint answers 503. */
  requireAuth?: boolean;
  tools?: Tool[];
  resources?: Resource[];
  prompts?: Prompt[];
  /** Runs for each request with the SDK's own server, for anything written against the SDK. */
  setup?(mcp: McpServer, context: Pick<Context, "caller" | "headers">): unknown;
  /** Your own check of a token: who holds it, or nothing to refuse. It closes the server. */
  verifyToken?(
    token: string,
    request: { headers: Headers },
  ): Awaitable<Verified | null | undefined | false>;
  /**
   * The OAuth issuers where clients sign in. They are listed in the OAuth metadata, which a 401
   * links to. No token is verified against them: `verifyToken` alone decides, and is required.
   */
  authorizationServers?: string[];
  /** Runs round each tool call. `next()` gives the result, and a `ToolError` refuses the call. */
  aroundCall?: AroundCall;
  /** Gets each unexpected error, unmasked. */
  onError?(error: unknown, context: Pick<Context, "requestId" | "caller" | "headers">): unknown;
}

export interface Server extends Omit<ServerDefinition, "tools" | "resources" | "prompts"> {
  path: string;
  tools: Map<string, Tool>;
  /** By each name that a tool once had. */
  aliases: Map<string, Tool>;
  toolsets: string[];
  /** Whether asking for read-only tools may leave some out. */
  hasWriteTools: boolean;
  /** By URI, with the fixed ones before the templates that might also match them. */
  resources: Map<string, Resource>;
  prompts: Map<string, Prompt>;
  /** Whether every caller is sure to get the same lists. */
  isUniform: boolean;
  /** The SDK's first answer to `tools/list`, kept where it is the same for every caller. */
  toolList?: Result;
}
