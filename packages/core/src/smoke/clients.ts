import {
  Client as Client2026,
  type Tool,
  StreamableHTTPClientTransport as Transport2026,
} from "@modelcontextprotocol/client";
import { Client as Client2025 } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport as Transport2025 } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

export const PROTOCOL_VERSIONS = ["2025", "2026"] as const;

type Page<K extends string, T = unknown> = (params?: {
  cursor?: string;
}) => Promise<Record<K, T[]> & { nextCursor?: string }>;
type CallOptions = {
  timeout?: number;
  onprogress?(progress: { progress: number }): void;
  signal?: AbortSignal;
};

/** What the two official clients have in common. */
export interface Connection {
  client: {
    getServerVersion(): { name: string; version: string } | undefined;
    getServerCapabilities(): Partial<Record<"tools" | "resources" | "prompts", object>> | undefined;
    listTools: Page<"tools", Tool>;
    listResources: Page<"resources">;
    listResourceTemplates: Page<"resourceTemplates">;
    listPrompts: Page<"prompts">;
    readResource(params: { uri: string }): Promise<{ contents: Record<string, unknown>[] }>;
    close(): Promise<void>;
  };
  call(name: string, args: unknown, options?: CallOptions): Promise<Record<string, unknown>>;
}

export async function connect(
  protocolVersion: (typeof PROTOCOL_VERSIONS)[number],
  url: URL,
  fetchWith: typeof fetch,
): Promise<Connection> {
  const info = { name: "smoke-test", version: "1.0.0" };
  const request = (
    name: string,
    args: unknown,
  ): { name: string; arguments: Record<string, unknown> } => ({
    name,
    arguments: args as Record<string, unknown>,
  });
  if (protocolVersion === "2026") {
    const client = new Client2026(info, { versionNegotiation: { mode: { pin: "2026-07-28" } } });
    await client.connect(new Transport2026(url, { fetch: fetchWith }));
    return { client, call: (name, args, options) => client.callTool(request(name, args), options) };
  }
  const client = new Client2025(info);
  await client.connect(new Transport2025(url, { fetch: fetchWith }));
  return {
    client: client as Connection["client"],
    call: (name, args, options) => client.callTool(request(name, args), undefined, options),
  };
}
