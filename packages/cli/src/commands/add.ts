import { basename } from "node:path";
import { inspectApp } from "../app/inspect.ts";
import { stepsForApp, stepsForExtras, stepsForTarball } from "../app/steps.ts";
import type { Flags } from "../arguments.ts";
import { readJson } from "../files.ts";
import { placeInApp } from "../generate/app.ts";
import { generate } from "../generate/index.ts";
import { MANIFEST, type Options, writeManifest } from "../manifest.ts";
import { printList } from "../shell.ts";
import type { Template } from "../template.ts";
import { mergePackageJson } from "../update/merge-package-json.ts";
import { hashGenerated } from "../update/record-hashes.ts";
import {
  applyChanges,
  detectPackageManager,
  printChanges,
  readProject,
  UNDO,
} from "../working-tree.ts";
import { toServerName } from "./create.ts";

const NOTHING_GENERATED = { wasGenerated: () => false, isUnchanged: () => false };

/** Adds the server to the app in the current folder. The only existing file it changes is package.json. */
export function add(template: Template, flags: Flags): void {
  const { added, dryRun } = flags;
  const project = readProject();
  if (project.has(MANIFEST))
    throw new Error(`This app already has a server, according to ${MANIFEST}. Use --update.`);
  const app = inspectApp(project, flags);
  const name = toServerName(basename(readJson(project, "package.json").name || process.cwd()));
  const options: Options = {
    kind: "app",
    name,
    examples: false,
    with: added,
    source: template.source,
    app,
  };
  const target = generate(template, options);
  const files = new Map([...target, ...project]);
  files.set(
    MANIFEST,
    writeManifest({ release: template.version, options, hashes: hashGenerated(target, template) }),
  );
  const { raised } = mergePackageJson(files, {
    baseline: NOTHING_GENERATED,
    target: readJson(target, "package.json"),
    requested: new Set(),
    prune: false,
    force: true,
  });

  printChanges(project, files);
  printList("Minimum versions raised", raised);
  if (!dryRun) applyChanges(project, files);
  const manager = detectPackageManager();
  const url = `http://localhost:3000${app.path}`;
  const steps = [
    `Install the packages:\n      ${manager} install`,
    ...stepsForTarball(project, template),
    ...stepsForExtras(project, added, manager),
    ...stepsForApp(
      project,
      app,
      [...files.keys()].filter((path) => !project.has(path)),
      manager,
    ),
    `Start the app with ${manager} run dev, and open ${url} to connect a client and try the tools.`,
    "In production, the endpoint answers 503 until it has a key, an OAuth issuer or verifyToken. Make a key with openssl rand -hex 32, and set it as MCP_API_KEY on your host.",
    `Test it with the official clients. If you set a key, put it in MCP_TOKEN too:\n      ${manager} run mcp:smoke -- ${url}`,
  ];
  console.log(`${dryRun ? "Nothing was written. After a real run, the steps are" : "Done. Next"}:
${steps.map((step, index) => `  ${index + 1}. ${step}`).join("\n")}

The endpoint is at ${app.path}. Read ${placeInApp(app, "server/README.md")} for more.${dryRun ? "" : `\n${UNDO}`}`);
}
