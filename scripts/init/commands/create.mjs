import { existsSync, readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { shellWord } from "../../../lib/mcp/clients/shell-word.mjs";
import { tryGit } from "../git.mjs";
import { giftsOf } from "../marks.mjs";
import { EXTRAS, plan } from "../plan.mjs";
import { RECORD, toRecord } from "../record.mjs";
import { findSource } from "../template.mjs";
import { write } from "../write.mjs";

/**
 * @typedef {import("../files.mjs").Files} Files
 * @typedef {import("../types").Flags} Flags
 */

/** @type {(template: Files, flags: Flags, folder: string) => void} */
export function create(template, flags, folder) {
  const cwd = resolve(folder);
  if (existsSync(cwd) && readdirSync(cwd).some((name) => name !== ".DS_Store")) {
    throw new Error(`${cwd} is not empty. Choose a new folder.`);
  }
  const options = { ...projectOptions(flags, nameFrom(basename(cwd))), source: findSource() };
  const files = plan(template, options);
  write(cwd, files.set(RECORD, toRecord(template, options, giftsOf(files))));
  // A repository inside another would stop the outer one from adding these files.
  const isTracked =
    tryGit(["rev-parse"], cwd) !== undefined && !tryGit(["check-ignore", "package.json"], cwd);
  if (!isTracked && tryGit(["init", "--quiet", "--initial-branch=main"], cwd) === undefined) {
    console.log("git could not be run, so there is no repository yet.");
  }
  const left = Object.keys(EXTRAS).filter((extra) => !options.with.includes(extra));
  if (left.length > 0)
    console.log(`--blank left out these extras, which --with keeps: ${left.join(", ")}.`);
  console.log(`Made ${options.name} in ${cwd}, with ${files.size} files. Next:

  cd ${shellWord(folder)}
  npm ci && npm run dev

Then open http://localhost:3030 to connect a client.`);
}

/** @type {(flags: Flags, name: string) => import("../types").Options} */
export function projectOptions({ blank, added }, name) {
  const all = new Set([...added, ...(blank ? [] : Object.keys(EXTRAS))]);
  return { kind: "project", name, examples: !blank, with: [...all].sort() };
}

/**
 * Clients put the server's name before each tool's, and limit the two together.
 * @type {(text: string) => string}
 */
export function nameFrom(text) {
  const letters = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    letters
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 30)
      .replace(/^-|-$/g, "") || "mcp-server"
  );
}
