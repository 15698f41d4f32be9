import { basename } from "node:path";
import { readJson } from "../files.mjs";
import { checkExtras, configOf, inspectApp, sourceOf, stepsForExtras } from "../inspect-app.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { plan } from "../plan.mjs";
import { packageManager, readProject } from "../project.mjs";
import { RECORD, toRecord } from "../record.mjs";
import { propose, UNDO } from "../report.mjs";
import { findSource } from "../template.mjs";
import { nameFrom } from "./create.mjs";

/** @typedef {import("../files.mjs").Files} Files */

/**
 * Puts the server into the app in this folder. Nothing is in its way, so only package.json merges.
 * @type {(template: Files, flags: import("../types").Flags) => void}
 */
export function add(template, { added, path, dryRun }) {
  const project = readProject();
  if (project.has(RECORD))
    throw new Error(`This app has a server already, as ${RECORD} says. Use --update.`);
  const app = inspectApp(project, template, path);
  checkExtras(project, added);
  const name = nameFrom(basename(readJson(project, "package.json").name || process.cwd()));
  /** @type {import("../types").Options} */
  const options = { kind: "app", name, examples: false, with: added, source: findSource(), app };
  const target = plan(template, options);
  const files = new Map([...target, ...project]).set(RECORD, toRecord(template, options));
  mergeManifest(new Map(), files, target);

  const apply = propose(project, files);
  if (!dryRun) apply?.();
  const manager = packageManager();
  const steps = [
    `Install the packages: ${manager} install`,
    ...stepsForRouting(project, app),
    ...stepsForExtras(project, app, added),
    `In production the endpoint serves nobody until it has a key. Make one with openssl rand -hex 32, and set it as MCP_API_KEY in .env.local and on your host.`,
    `If you use a formatter, have it skip ${app.root}lib/mcp, so that updates merge cleanly.`,
    `Start the app with ${manager} run dev, and ask for the tools, with your key in MCP_TOKEN:
      curl http://localhost:3000${path} -H "Authorization: Bearer $MCP_TOKEN"`,
  ];
  console.log(`${dryRun ? "Nothing was written. Afterwards you would" : "Done. Now"}:
${steps.map((step, index) => `  ${index + 1}. ${step}`).join("\n")}

Your tools go in ${app.root}server/mcp, whose README has the rest.${dryRun ? "" : `\n${UNDO}`}`);
}

/** @type {(project: Files, app: import("../types").App) => string[]} */
function stepsForRouting(project, { root, path }) {
  const steps = [];
  const proxy = [...project.keys()].find((file) =>
    new RegExp(`^${root}(proxy|middleware)\\.[jt]s$`).test(file),
  );
  if (proxy) {
    const metadata = "/.well-known/oauth-protected-resource";
    steps.push(`Let clients through ${proxy}: they have no cookie, and cannot follow a redirect. Let through only these very paths, also if you do it in the matcher: any other under /.well-known may be a page of yours. Start its function with:
      const mcpPaths = ["${path}", "${metadata}", "${metadata}${path}"];
      if (mcpPaths.includes(request.nextUrl.pathname)) return;`);
  }
  const config = sourceOf(project, configOf(project));
  if (/\btrailingSlash\s*:\s*true/.test(config) && !config.includes("skipTrailingSlashRedirect")) {
    steps.push(
      `trailingSlash would redirect ${path}, which clients do not follow. Set skipTrailingSlashRedirect in ${configOf(project)}.`,
    );
  }
  return steps;
}
