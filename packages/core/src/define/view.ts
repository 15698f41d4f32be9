import { execFile } from "node:child_process";
import { hash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliDecompress } from "node:zlib";
import type { Resource, Restricted } from "../types.ts";
import { builderPath } from "../view/paths.ts";
import { defineResource } from "./resource.ts";

/** The name of a `<name>.view.tsx` under server/, alone or with what it asks of the host. */
export type View = string | ViewOptions;

interface ViewOptions {
  name: string;
  csp?: Partial<Record<`${"connect" | "resource" | "frame" | "baseUri"}Domains`, string[]>>;
  permissions?: Record<string, object>;
  prefersBorder?: boolean;
  [forChatGpt: `openai/${string}`]: unknown;
}

type ToolWithView = Restricted & { name: string; aliases?: string[]; outputSchema?: unknown };

/** Each view's hash. Only a production build has them, and has the views built already. */
const built: Record<string, string> | undefined =
  JSON.parse(process.env.MCP_VIEWS ?? "null") ?? undefined;

/** Hosts cache a view by its URI, so that names its content. An old URI gets today's view. */
export function viewResources(
  { name: tool, aliases = [], allow, outputSchema }: ToolWithView,
  view: View,
): Resource[] {
  const {
    name,
    csp,
    permissions,
    prefersBorder = true,
    ...openai
  }: ViewOptions = typeof view === "string" ? { name: view } : view;
  if (!built && process.env.NEXT_PHASE === "phase-production-build") {
    throw new Error("Its view needs the builder: wrap next.config in withViews. See --with views.");
  }
  const content = built ? built[name] : Date.now();
  if (!content) throw new Error(`There is no ${name}.view.tsx under server/.`);
  const ui = {
    prefersBorder,
    permissions,
    csp: { connectDomains: [], resourceDomains: [], ...csp },
  };
  const _meta = { ...openai, ui };
  const version = hash("sha256", JSON.stringify([content, _meta])).slice(0, 12);
  const mimeType = "text/html;profile=mcp-app";
  const serve = (toolName: string, file: string): Resource =>
    defineResource({
      name: `${tool} view`,
      description: `The view of ${tool}.`,
      mimeType,
      _meta,
      uri: `ui://${toolName}/${file}.html`,
      allow,
      async handler({ hash = version }) {
        const main = `<main data-tool="${toolName}" data-typed="${Boolean(outputSchema)}">`;
        const text = (await load(name)).replace("<main>", main);
        return { contents: [{ uri: `ui://${toolName}/${hash}.html`, mimeType, text, _meta }] };
      },
    });
  // A host that still lists an old name asks for the view under that name, and calls it by that name.
  const ofAliases = aliases.map((alias) => ({ ...serve(alias, "{hash}"), isUnlisted: true }));
  return [serve(tool, version), serve(tool, "{hash}"), ...ofAliases];
}

async function load(name: string): Promise<string> {
  if (built) {
    const packed = await readFile(join(process.cwd(), ".views/all.json.br"));
    return JSON.parse(String(await promisify(brotliDecompress)(packed)))[name];
  }
  // Built on each read, to pick up edits, and in another process, to keep the builder out of this one.
  const options = { maxBuffer: 2 ** 26 };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [builderPath(), name],
    options,
  );
  if (stderr) console.warn(stderr);
  return stdout;
}
