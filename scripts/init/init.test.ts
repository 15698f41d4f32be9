import { execSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { put } from "@/tests/support/machine";
import { tempFolder } from "@/tests/support/processes";
import { node } from "@/tests/support/production";

// The real tarball, unpacked where npx would put it.
const store = mkdtempSync(join(tmpdir(), "mcp-pack-"));
afterAll(() => rmSync(store, { recursive: true }));
execSync(`npm pack --pack-destination "${store}"`, { stdio: "ignore" });
mkdirSync(join(store, "node_modules"));
execSync(`tar -xzf ${readdirSync(store).find((name) => name.endsWith(".tgz"))} -C node_modules`, {
  cwd: store,
});
const init = (cwd, ...args) =>
  node([join(store, "node_modules/package/scripts/init/init.mjs"), ...args], { cwd });

test("a new project is named after its folder, with all that it needs and nothing of ours", async () => {
  const parent = tempFolder();
  const { code, stdout } = await init(parent, "Zoë's Tools");
  expect([code, stdout]).toEqual([0, expect.stringContaining("cd 'Zoë'\\''s Tools'")]);
  const project = join(parent, "Zoë's Tools");
  const read = (path) => readFileSync(join(project, path), "utf8");

  const git = (args, cwd) => execSync(`git ${args}`, { cwd, encoding: "utf8" }).trim().split("\n");
  const ours = /^(bench|\.ci|scripts\/init)\/|performance\.md/;
  const expected = git("ls-files --cached --others --exclude-standard", ".").filter(
    (path) => !ours.test(path) && existsSync(path),
  );
  expect(git("ls-files --others --exclude-standard", project).sort()).toEqual(expected.sort());

  const [manifest, lock] = ["package.json", "package-lock.json"].map((path) =>
    JSON.parse(read(path)),
  );
  expect([manifest.name, lock.name, lock.packages[""].name]).toEqual(Array(3).fill("zoe-s-tools"));
  expect(lock.packages[""].dependencies).toEqual(manifest.dependencies);
  expect(read("server/index.ts")).toContain('name: "zoe-s-tools"');
  expect(read("README.md")).toMatch(/^# zoe-s-tools\n/);
  for (const path of expected.filter((name) => /\.md$|^package\.json$|^\.git/.test(name))) {
    expect(read(path), path).not.toMatch(
      /scripts\/init|run bench|performance\.md|\.ci\/|<!-- \/?template/,
    );
  }
});

test("a folder that is not empty is left alone", async () => {
  const folder = tempFolder();
  put(join(folder, "notes.txt"), "mine");
  expect(await init(folder, ".")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not empty"),
  });
  expect(readdirSync(folder)).toEqual(["notes.txt"]);
});

test.each([[[]], [["--force"]], [["two", "folders"]]])("%j is bad usage", async (args) => {
  expect(await init(tempFolder(), ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Usage"),
  });
});
