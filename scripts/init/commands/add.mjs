import { basename } from "node:path";
import { stepsForApp, stepsForExtras, stepsForTarball } from "../app-steps.mjs";
import { putTarball, tarballPath } from "../core-package.mjs";
import { readJson } from "../files.mjs";
import { inspectApp } from "../inspect-app.mjs";
import { giftsOf } from "../marks.mjs";
import { mergeManifest } from "../merge-manifest.mjs";
import { plan } from "../plan.mjs";
import { placeIn } from "../plan-app.mjs";
import { packageManager, readProject } from "../project.mjs";
import { RECORD, toRecord } from "../record.mjs";
import { sayChanges } from "../report.mjs";
import { findSource } from "../template.mjs";
import { apply } from "../write.mjs";
import { nameFrom } from "./create.mjs";

/**
 * Puts the server into the app in this folder. Nothing is in its way, so only package.json merges.
 * @type {(template: import("../files.mjs").Files, flags: import("../types").Flags) => void}
 */
export function add(template, flags) {
  const { added, dryRun } = flags;
  const project = readProject(template, dryRun);
  if (project.has(RECORD))
    throw new Error(`This app has a server already, as ${RECORD} says. Use --update.`);
  const app = inspectApp(project, flags);
  const name = nameFrom(basename(readJson(project, "package.json").name || process.cwd()));
  /** @type {import("../types").Options} */
  const options = { kind: "app", name, examples: false, with: added, source: findSource(), app };
  const target = plan(template, options);
  const files = new Map([...target, ...project]).set(
    RECORD,
    toRecord(template, options, giftsOf(target)),
  );
  mergeManifest(undefined, files, target);
  putTarball(files, template, dryRun);

  const paths = sayChanges(project, files);
  const undo = dryRun ? "" : `\nTo undo it: ${apply(files, paths)}`;
  const manager = packageManager();
  const url = `http://localhost:3000${app.path}`;
  const steps = [
    `Install the packages:\n      ${manager} install`,
    ...stepsForTarball(project, tarballPath(template)),
    ...stepsForExtras(project, added),
    ...stepsForApp(
      project,
      app,
      [...files.keys()].filter((path) => !project.has(path)),
    ),
    `Start the app with ${manager} run dev, and open ${url} to connect a client and try the tools.`,
    "In production the endpoint serves nobody until it has a key. Make one with openssl rand -hex 32, and set it as MCP_API_KEY on your host.",
    `Test it with the official clients, with any key in MCP_TOKEN:\n      ${manager} run mcp:smoke -- ${url}`,
  ];
  const readme = placeIn(app, "server/README.md");
  console.log(`${dryRun ? "Nothing was written. Afterwards you would" : "Done. Now"}:
${steps.map((step, index) => `  ${index + 1}. ${step}`).join("\n")}

The endpoint is at ${app.path}, and ${readme} has the rest.${undo}`);
}
