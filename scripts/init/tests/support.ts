import { execSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, test as anyTest, expect } from "vitest";
import { change, has, read } from "@/tests/support/files";
import { tempFolder } from "@/tests/support/processes";
import { node } from "@/tests/support/production";

// These are about the template as it ships. A clone may have lost its examples, or its name.
const isTemplate =
  ["server/time/format.ts", "server/tools/echo.ts", "server/tools/time"].every(existsSync) &&
  readFileSync("server/index.ts", "utf8").includes('name: "next-mcp-starter"') &&
  !existsSync("next-mcp-starter.json");
export const test = anyTest.runIf(isTemplate);

const IDENTITY =
  "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false -c core.safecrlf=false";
export const git = (args, cwd) =>
  execSync(`git ${IDENTITY} ${args}`, { cwd, encoding: "utf8" }).trim().split("\n");
export { change, has, read };

export function commit(folder, changes = {}) {
  change(folder, changes);
  git("add -A", folder);
  git("commit -q --allow-empty -m work", folder);
  return folder;
}

const store = mkdtempSync(join(tmpdir(), "mcp-template-"));
afterAll(() => rmSync(store, { recursive: true }));

/** The files here, with no repository round them. */
export const TEMPLATE = join(store, "template");
if (isTemplate) {
  for (const path of git("ls-files --cached --others --exclude-standard", ".").filter(existsSync)) {
    mkdirSync(dirname(join(TEMPLATE, path)), { recursive: true });
    cpSync(path, join(TEMPLATE, path));
  }
}

/** The same with packages installed, so that it builds the package with no download. */
export function installedTemplate(changes = {}) {
  const folder = copyOfTemplate(changes);
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  return folder;
}

export function copyOfTemplate(changes = {}) {
  const folder = tempFolder();
  cpSync(TEMPLATE, folder, { recursive: true });
  return change(folder, changes);
}

/** Runs a template's command in a folder. */
export const maker =
  (template) =>
  (cwd, ...args) =>
    node([join(template, "scripts/init/init.mjs"), ...args], { cwd });
export const init = maker(TEMPLATE);

export async function made(changes, make = init, flags = ["--blank", "--with", "notes"]) {
  const folder = join(tempFolder(), "shop");
  await make(".", folder, ...flags);
  return commit(folder, changes);
}
export const append = (line) => (text) => `${text}${line}\n`;
export const prepend = (line) => (text) => `${line}\n${text}`;

/** Each file that git would have, by its path. */
export function contentsOf(folder) {
  const paths = git("ls-files --cached --others --exclude-standard", folder);
  return Object.fromEntries(
    paths.filter((path) => has(folder, path)).map((path) => [path, read(folder, path)]),
  );
}

export async function expectRefusal(folder, pending, cause) {
  const before = git("status --porcelain --ignored", folder);
  const { code, stderr } = await pending();
  expect([code, stderr]).toEqual([1, expect.stringMatching(cause)]);
  expect(git("status --porcelain --ignored", folder)).toEqual(before);
}

/** Checks that no link, script or word leads to what is gone, and gives the project's files. */
export function expectWhole(project) {
  const paths = git("ls-files --cached --others --exclude-standard", project).filter((path) =>
    existsSync(join(project, path)),
  );
  const { scripts } = JSON.parse(read(project, "package.json"));
  expect(Object.keys(scripts).join()).not.toMatch(/bench|conformance|inspector|prepare/);
  for (const path of paths.filter((name) =>
    /\.(md|yml)$|^(package|tsconfig)\.json$|^\.(git|env)/.test(name),
  )) {
    const text = read(project, path);
    expect(text, path).not.toMatch(/scripts\/init|\.ci\/|tests\/conformance/);
    const links = [...text.matchAll(/\]\(([\w./-]+)[#)]/g)].map(([, link]) =>
      join(dirname(path), link),
    );
    expect(paths, path).toEqual(expect.arrayContaining(links));
    const named = [...text.matchAll(/npm run (?:-s )?(\w+)/g)].map(([, name]) => name);
    expect(Object.keys(scripts), path).toEqual(expect.arrayContaining(named));
  }
  return paths.sort();
}
