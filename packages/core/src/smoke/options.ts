import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { UsageError } from "../commands/run-command.ts";
import { cleanToken, cleanValue } from "../env/values.ts";
import { readEndpoint } from "../url.ts";
import { PROTOCOL_VERSIONS } from "./clients.ts";
import { type Lists, readLists } from "./saved-lists.ts";

const SCRIPT = process.env.npm_lifecycle_event === "mcp:smoke" ? "mcp:smoke" : "smoke";

export const USAGE = `Usage: npm run ${SCRIPT} -- <origin or endpoint URL> [options]

  -v, --verbose          Show what each check received
  --json                 Print one JSON report
  --token TOKEN          A key or access token (default: MCP_TOKEN)
  --header "Name: value" Send a header; may be repeated
  --timeout SECONDS      The limit for each check (default: 15)
  --era 2025|2026        Test only this protocol version (default: both)
  --or-sign-in           With no token, pass if OAuth sign-in is available
  --repeat N             Make each call N times; report failures, p50, p95 and p99
  --save FILE            Write the server's lists to a file
  --against FILE         Fail if a client that cached those lists would break

VERCEL_AUTOMATION_BYPASS_SECRET, if set, opens a protected Vercel preview.
Exits with 0 for a pass, 1 for a failure and 2 for bad usage.`;

export interface Options {
  url: URL;
  headers: Record<string, string>;
  /** The values that must never be printed. */
  secrets: string[];
  timeoutMs: number;
  protocolVersions: (typeof PROTOCOL_VERSIONS)[number][];
  repeat: number;
  verbose: boolean;
  json: boolean;
  orSignIn: boolean;
  save?: string;
  against?: Lists;
}

export async function readOptions(
  args: string[],
  getPath: () => Promise<string>,
): Promise<Options> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      verbose: { type: "boolean", short: "v", default: false },
      json: { type: "boolean", default: false },
      token: { type: "string", default: process.env.MCP_TOKEN ?? "" },
      header: { type: "string", multiple: true, default: [] },
      timeout: { type: "string", default: "15" },
      "or-sign-in": { type: "boolean", default: false },
      save: { type: "string" },
      against: { type: "string" },
      era: { type: "string" },
      repeat: { type: "string", default: "1" },
    },
  });
  const url = positionals.length === 1 && readEndpoint(positionals[0] ?? "", "/");
  if (!url)
    throw new UsageError("Give one http(s) URL, such as localhost:3030 or https://example.com.");
  // The server may fail to load on this machine, because its secrets may not be set here.
  if (url.pathname === "/") url.pathname = await getPath().catch(() => "/mcp");
  const timeoutMs = Math.round(Number(values.timeout.replace(/s$/, "")) * 1000);
  if (!(timeoutMs > 0 && timeoutMs <= 3_600_000)) {
    throw new UsageError("--timeout takes a number of seconds, up to 3600.");
  }
  const protocolVersions = PROTOCOL_VERSIONS.filter(
    (era) => values.era === undefined || era === values.era.slice(0, 4),
  );
  if (protocolVersions.length === 0) throw new UsageError("--era takes 2025 or 2026.");
  const repeat = /^\d{1,5}$/.test(values.repeat) ? Number(values.repeat) : 0;
  if (repeat < 1) throw new UsageError("--repeat takes a whole number from 1 to 99999.");

  const against = values.against === undefined ? undefined : savedLists(values.against);
  if (against && !protocolVersions.some((era) => era === against.era)) {
    throw new UsageError(
      `That file has the lists of a ${against.era} client, so --era must allow it.`,
    );
  }
  if (values.save === "") throw new UsageError("--save takes a file's name.");

  const token = cleanToken(values.token);
  const bypass = cleanValue(process.env.VERCEL_AUTOMATION_BYPASS_SECRET ?? "");
  const lines = [
    token && `Authorization: Bearer ${token}`,
    bypass && `x-vercel-protection-bypass: ${bypass}`,
    ...values.header,
  ];
  const headers: Record<string, string> = {};
  for (const line of lines.filter(Boolean)) {
    const [, name, value] = /^([\w-]+)\s*:\s*([ -~]+)$/.exec(line.trim()) ?? [];
    if (!name || !value)
      throw new UsageError('A header must be "Name: value", and a token plain ASCII, on one line.');
    headers[name.toLowerCase()] = value;
  }

  // Any header or query value may be a secret. Hiding very short ones would only garble the text.
  const query = url.search.split("&").map((pair) => pair.slice(pair.indexOf("=") + 1));
  const others = [
    ...Object.values(headers).map((value) => value.replace(/^(Bearer|Basic) /i, "")),
    ...query,
    ...url.searchParams.values(),
  ];
  const secrets = [token, bypass, ...others.filter((value) => value.length >= 6)];
  return {
    url,
    headers,
    secrets,
    timeoutMs,
    protocolVersions,
    repeat,
    verbose: values.verbose,
    json: values.json,
    save: values.save && resolveUserPath(values.save),
    against,
    orSignIn: values["or-sign-in"],
  };
}

function savedLists(file: string): Lists {
  try {
    return readLists(resolveUserPath(file));
  } catch (error) {
    throw new UsageError(`--against cannot use ${file}. ${(error as Error).message}`);
  }
}

/**
 * Resolves a path from the folder where the user ran the command, because npm runs scripts in the
 * project's folder.
 */
function resolveUserPath(file: string): string {
  return resolve(process.env.INIT_CWD ?? ".", file);
}
