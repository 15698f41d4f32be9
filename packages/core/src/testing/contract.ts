import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import nextEnv from "@next/env";
import { createMcpHandler } from "mcp-handler";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { textOf } from "../call/content.ts";
import { clientWarnings } from "../clients/limits.ts";
import type { Guard } from "../http/context.ts";
import { mcpEndpoint } from "../http/mcp-endpoint.ts";
import { withGuards } from "../http/with-guards.ts";
import { followJob } from "../jobs/follow.ts";
import { type Connection, connect, PROTOCOL_VERSIONS } from "../smoke/clients.ts";
import type { Caller, Server } from "../types.ts";

interface Project {
  server: Server;
  guards: Guard[];
  /** The examples run as this caller. By default they run with an API key. */
  caller?: Partial<Caller>;
}

type Session = Pick<Connection, "call"> & { tools: Tool[] };

/** A job can take five minutes. */
const EXAMPLE_TIMEOUT_MS = 310_000;

/**
 * Declares Vitest tests for every tool: both official clients can list it, its examples fit its
 * input schema, and the examples of a read-only, closed-world tool succeed. With
 * `MCP_TEST_LIVE=true` it loads `.env.local` and runs every example.
 *
 * `load` imports the server, so that it loads after the test's settings are in place.
 */
export async function testEveryTool(load: () => Promise<Project>): Promise<void> {
  const isLive = /^(true|1)$/i.test(process.env.MCP_TEST_LIVE?.trim() ?? "");
  if (isLive) loadEnvFiles();
  const key = applyTestSettings();
  const { server, guards, caller } = await load();
  const setCaller: Guard = (context) => void Object.assign(context.caller, caller);
  const route = withGuards(server, [...guards, setCaller], mcpEndpoint(createMcpHandler));
  const readLog = captureLog();

  async function open(version: (typeof PROTOCOL_VERSIONS)[number]): Promise<Session> {
    try {
      const url = new URL(server.path, "http://localhost:3030");
      const { client, call } = await connect(version, url, (_url, init) => {
        const headers = [...new Headers(init?.headers), ["x-api-key", key] as [string, string]];
        return route(new Request(url, { ...init, headers }));
      });
      // After listing, the client checks each result against the tool's output schema.
      return { call, tools: (await client.listTools()).tools as Tool[] };
    } catch (error) {
      return expect.fail(`${(error as Error).message}\n${readLog()}`);
    }
  }

  test.each(PROTOCOL_VERSIONS)("a %s client is shown every tool", async (version) => {
    const { tools } = await open(version);
    const visible = [...server.tools.values()].filter((tool) => !tool.allow);
    expect(
      tools.map(({ name }) => name),
      readLog(),
    ).toEqual(expect.arrayContaining(visible.map(({ name }) => name)));
    if (version !== PROTOCOL_VERSIONS[0]) return;
    for (const warning of clientWarnings(server.name, tools))
      process.stderr.write(`Warning: ${warning}\n`);
  });

  for (const { name, listing, readArguments } of server.tools.values()) {
    const { readOnlyHint, openWorldHint } = listing.annotations ?? {};
    describe.each((listing._meta?.examples ?? []) as object[])(`${name} with %j`, (example) => {
      test("fits the input schema", () => expect(readArguments(example)).resolves.toBeDefined());

      test.runIf(isLive || (readOnlyHint && !openWorldHint)).for(PROTOCOL_VERSIONS)(
        "works for a %s client",
        { timeout: EXAMPLE_TIMEOUT_MS },
        async (version, { skip }) => {
          const { call, tools } = await open(version);
          skip(!tools.some((tool) => tool.name === name), "allow() hides it from the test's key");
          const outcome = await runExample(call, name, example);
          skip(outcome.includes("Cannot request input"), "it asks the user for input");
          skip(!isLive && outcome.startsWith("The server has no value for"), outcome);
          expect(outcome, readLog()).toBe("ok");
        },
      );
    });
  }
}

/** Returns "ok", or the text of the error. */
async function runExample(call: Connection["call"], name: string, args: object): Promise<string> {
  const callTool = call as (name: string, args: object) => Promise<CallToolResult>;
  try {
    const result = await followJob(await callTool(name, args), callTool);
    return result.isError ? textOf(result) : "ok";
  } catch (error) {
    return (error as Error).message;
  }
}

/** Next's loader skips .env.local in tests, and skips the variables that the test run blanked. */
function loadEnvFiles(): void {
  for (const [name, value] of Object.entries(process.env)) if (!value) delete process.env[name];
  vi.stubEnv("NODE_ENV", "development");
  nextEnv.loadEnvConfig(process.cwd(), true);
}

/** Returns the API key that the server now accepts. */
function applyTestSettings(): string {
  const [key, folder] = [crypto.randomUUID(), mkdtempSync(join(tmpdir(), "jobs-"))];
  afterAll(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  Object.assign(process.env, {
    JOBS_FOLDER: folder,
    MCP_API_KEY: key,
    MCP_DIAGNOSTICS: "true",
    MCP_RATE_LIMIT: "0",
  });
  return key;
}

/** A client is told only that something failed, so a failed test shows the server's errors too. */
function captureLog(): () => string {
  const lines: string[] = [];
  beforeEach(() => {
    lines.length = 0;
    vi.spyOn(console, "info").mockImplementation(() => {});
    for (const level of ["warn", "error"] as const) {
      vi.spyOn(console, level).mockImplementation((line) => lines.push(String(line)));
    }
    // Routine log lines are written at the end of the event loop's turn.
    return () => new Promise<void>((resolve) => setImmediate(resolve));
  });
  return () => lines.join("\n").replaceAll("\\n", "\n");
}
