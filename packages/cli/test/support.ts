// Runs the CLI in this process, on real git repositories in temporary folders.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { change } from "@/tests/support/files";
import { tempFolder } from "@/tests/support/processes";
import { readTemplateFiles } from "../scripts/template-files.mjs";
import { hashOf } from "../src/files.ts";
import { run } from "../src/run.ts";
import { withPackageFields } from "../src/update/record-hashes.ts";
import { writeFile } from "../src/working-tree.ts";

export { change, has, read } from "@/tests/support/files";

const TABLE = "packages/cli/hashes.txt";
export const append = (line) => (text) => `${text}${line}\n`;

/** The template with these changes, as a release of it would be: its table lists all of its files. */
export function release(changes = {}, base = undefined) {
  const files = new Map(base?.files ?? readTemplateFiles());
  for (const [path, edit] of Object.entries(changes)) {
    if (edit === null) files.delete(path);
    else
      files.set(
        path,
        Buffer.from(typeof edit === "function" ? edit(String(files.get(path))) : edit),
      );
  }
  const { version } = JSON.parse(files.get("packages/core/package.json"));
  const rows = new Map(
    String(files.get(TABLE))
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split("\t"))
      .map(([path, ...rest]) => [path, rest]),
  );
  for (const [path, content] of withPackageFields(files)) {
    const [releases = "", hashes = ""] = rows.get(path) ?? [];
    if (path !== TABLE)
      rows.set(path, [
        `${releases} ${version}`.trim(),
        [...new Set([...hashes.split(" "), hashOf(content)])].join(" ").trim(),
      ]);
  }
  const body = [...rows].map(([path, rest]) => `${[path, ...rest].join("\t")}\n`).join("");
  files.set(TABLE, Buffer.from(`# ${hashOf(Buffer.from(body))}\n${body}`));
  const tarball = {
    path: `vendor/next-mcp-starter-core-${version}-0.tgz`,
    content: Buffer.from(`\0${version}`),
  };
  return { files, version, tarball, folder: import.meta.dirname };
}

export const CURRENT = release();

/** A later release, with a fix in the runtime and in each kind of generated file. */
export const NEXT = release(
  {
    "packages/core/package.json": (text) => text.replace(CURRENT.version, "9.0.0"),
    "packages/core/src/text.ts": append("// Fixed"),
    "package.json": (text) => text.replace(/"next": "[^"]+"/, '"next": "^99.0.0"'),
    "CHANGELOG.md": (text) =>
      text.replace("\n## ", "\n## 9.0.0\n\n### New\n\n- Shiny\n\n### Security\n\n- Hole\n\n## "),
    "proxy.ts": append("// Fixed"),
    "app/mcp/route.ts": append("// Fixed"),
    "app/page.tsx": append("// Fixed"),
    "components/hero.tsx": append("// Fixed"),
    "components/footer.tsx": "// New\n",
    "server/index.ts": append("// Fixed"),
    "vercel.json": null,
  },
  CURRENT,
);

export async function cli(template, cwd, ...args) {
  const output = { stdout: "", stderr: "" };
  const spies = Object.entries({ log: "stdout", error: "stderr" }).map(([method, stream]) =>
    vi.spyOn(console, method).mockImplementation((text) => {
      output[stream] += `${text}\n`;
    }),
  );
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const code = await run(args, template);
    return { code, ...output };
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}

const CONFIG =
  "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false -c core.safecrlf=false -c gc.auto=0";
export const git = (args, cwd) =>
  execSync(`git ${CONFIG} ${args}`, { cwd, encoding: "utf8" }).split("\n").filter(Boolean);

export function commit(folder, changes = {}) {
  change(folder, changes);
  if (!existsSync(join(folder, ".git"))) git("init -q", folder);
  git("add -A", folder);
  git("commit -q --allow-empty -m work", folder);
  return folder;
}

/** A new project, not yet committed. */
export async function createProject(flags = ["--blank", "--with", "notes"], template = CURRENT) {
  const parent = tempFolder();
  expect((await cli(template, parent, "shop", ...flags)).code).toBe(0);
  return join(parent, "shop");
}

/** The template's files with no repository, as in a ZIP download. */
export function download(template = CURRENT) {
  const folder = tempFolder();
  for (const [path, content] of template.files) writeFile(join(folder, path), content);
  return folder;
}

/** Each file that git has or would add, by its path. */
export function snapshot(folder) {
  const paths = git("-c core.quotepath=off ls-files --cached --others --exclude-standard", folder);
  return Object.fromEntries(
    paths
      .filter((path) => existsSync(join(folder, path)))
      .map((path) => [path, readFileSync(join(folder, path), "latin1")]),
  );
}

/** Checks that a command exits with `code`, says why, and writes nothing. */
export async function expectNoWrite(folder, command, code, reason) {
  const before = git("status --porcelain --ignored", folder);
  const result = await command();
  expect(result.stdout + result.stderr).toMatch(reason);
  expect(result.code).toBe(code);
  expect(git("status --porcelain --ignored", folder)).toEqual(before);
}
