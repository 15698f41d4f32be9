import { execFile } from "node:child_process";
import { hash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliDecompress } from "node:zlib";
import type { Resource, Restricted } from "../types.ts";
import { builderPath } from "../view/paths.ts";
import { defineResource } from "./resource.ts";

/** The name of a `<name>.view.tsx` file under server/, or that name with options for the host. */
export type View = string | ViewOptions;

interface ViewOptions {
  /** The view's file name, without `.view.tsx`. */
  name: string;
  /** The external origins that the view may use. By default it may use none. */
  csp?: Partial<Record<`${"connect" | "resource" | "frame" | "baseUri"}Domains`, string[]>>;
  /** The browser permissions that the view requests from the host. */
  permissions?: Record<string, object>;
  /** Whether the host should draw a border around the view. Defaults to `true`. */
  prefersBorder?: boolean;
  /** Options for ChatGPT, which are copied to the resource's `_meta`. */
  [forChatGpt: `openai/${string}`]: unknown;
}

type ToolWithView = Restricted & { name: string; aliases?: string[]; outputSchema?: unknown };

/**
 * The content hash of each view. It is set only in a production build, where views are prebuilt.
 */
const builtViews: Record<string, string> | undefined =
  JSON.parse(process.env.MCP_VIEWS ?? "null") ?? undefined;

/**
 * Creates the resources that serve a tool's view. Hosts cache a view by its URI, so the URI
 * includes a content hash. A URI with an old hash returns the current view.
 */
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
  if (!builtViews && process.env.NEXT_PHASE === "phase-production-build") {
    throw new Error(
      "Its view was not built. Wrap next.config in withViews, or use the CLI's --with views.",
    );
  }
  const content = builtViews ? builtViews[name] : Date.now();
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
  // A host that has cached a tool's former name uses that name to fetch the view and to call the
  // tool.
  const aliasResources = aliases.map((alias) => ({ ...serve(alias, "{hash}"), isUnlisted: true }));
  return [serve(tool, version), serve(tool, "{hash}"), ...aliasResources];
}

async function load(name: string): Promise<string> {
  if (builtViews) {
    const packed = await readFile(join(process.cwd(), ".views/all.json.br"));
    return JSON.parse(String(await promisify(brotliDecompress)(packed)))[name];
  }
  // Build on each read to pick up edits. A child process keeps the builder out of the server's
  // process.
  const options = { maxBuffer: 2 ** 26 };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [builderPath(), name],
    options,
  );
  if (stderr) console.warn(stderr);
  return stdout;
}
