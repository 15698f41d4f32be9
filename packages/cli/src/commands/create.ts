import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Flags } from "../arguments.ts";
import { generate, UPDATE_WORKFLOW } from "../generate/index.ts";
import { EXTRAS } from "../generate/project.ts";
import { MANIFEST, type Options, writeManifest } from "../manifest.ts";
import { shellWord, tryGit } from "../shell.ts";
import type { Template } from "../template.ts";
import { hashGenerated } from "../update/record-hashes.ts";
import { writeFile } from "../working-tree.ts";

export const NO_WEEKLY_CHECK = `This project has no weekly check for new releases. To get one, schedule this command in your CI:
  npx -y -p git+URL_OF_THE_TEMPLATE next-mcp-starter --update --check
`;

export function create(template: Template, flags: Flags, folder: string): void {
  const cwd = resolve(folder);
  if (!isEmptyFolder(cwd)) throw new Error(`${cwd} is not empty. Choose a new folder.`);
  mkdirSync(cwd, { recursive: true });
  // A repository inside another would stop the outer one from adding these files.
  const isNested =
    tryGit(["rev-parse"], cwd) !== undefined && !tryGit(["check-ignore", "package.json"], cwd);
  const options = { ...projectOptions(flags, basename(cwd)), source: template.source };
  const files = generate(template, options, isNested);
  const hashes = hashGenerated(files, template);
  files.set(MANIFEST, writeManifest({ release: template.version, options, hashes }));
  for (const [path, content] of files) writeFile(join(cwd, path), content);

  if (!isNested && tryGit(["init", "--quiet", "--initial-branch=main"], cwd) === undefined) {
    console.log("git could not be run, so there is no repository yet.\n");
  }
  if (!files.has(UPDATE_WORKFLOW)) console.log(NO_WEEKLY_CHECK);
  const omitted = Object.keys(EXTRAS).filter((extra) => !options.with.includes(extra));
  if (omitted.length > 0)
    console.log(`--blank left out these extras, which --with adds: ${omitted.join(", ")}.\n`);
  console.log(`Created ${options.name} in ${cwd}, with ${files.size} files. Next:

  cd ${shellWord(folder)}
  npm ci && npm run dev

Then open http://localhost:3030 to connect a client.`);
}

export function isEmptyFolder(folder: string): boolean {
  return !existsSync(folder) || readdirSync(folder).every((name) => name === ".DS_Store");
}

export function projectOptions(
  { blank, added }: Pick<Flags, "blank" | "added">,
  name: string,
): Options {
  const all = new Set([...added, ...(blank ? [] : Object.keys(EXTRAS))]);
  return { kind: "project", name: toServerName(name), examples: !blank, with: [...all].sort() };
}

/** Kept short, because clients put the server's name before each tool's and limit the total length. */
export function toServerName(text: string): string {
  const letters = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    letters
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 30)
      .replace(/^-|-$/g, "") || "mcp-server"
  );
}
