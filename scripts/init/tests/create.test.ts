import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { put } from "@/tests/support/machine";
import { tempFolder } from "@/tests/support/processes";
import {
  change,
  commit,
  copyOfTemplate,
  expectWhole,
  git,
  has,
  init,
  maker,
  read,
  test,
} from "./support";

test("a new project is named after its folder, with all that it needs and nothing of ours", async () => {
  const parent = tempFolder();
  const { code, stdout } = await init(parent, "Zoë's Tools");
  expect([code, stdout]).toEqual([0, expect.stringContaining("cd 'Zoë'\\''s Tools'")]);
  const project = join(parent, "Zoë's Tools");
  const read = (path) => readFileSync(join(project, path), "utf8");

  const [manifest, lock] = ["package.json", "package-lock.json"].map((path) =>
    JSON.parse(read(path)),
  );
  expect([manifest.name, lock.name, lock.packages[""].name]).toEqual(Array(3).fill("zoe-s-tools"));
  expect(read("server/index.ts")).toContain('name: "zoe-s-tools"');
  expect(read("server/index.ts")).not.toContain("Starter");
  expect(read("README.md")).toMatch(/^# zoe-s-tools\n/);
  const paths = expectWhole(project);
  expect(paths).toEqual(
    expect.arrayContaining([
      ".gitignore",
      "tests/contract.test.ts",
      "server/tools/time/add-time.test.ts",
      "scripts/connect.ts",
      "app/api/tools/route.ts",
    ]),
  );
  expect(
    paths.filter((path) =>
      /^(bench|recipes|\.ci|scripts\/init|tests\/(conformance|fixtures))\/|e2e/.test(path),
    ),
  ).toEqual([]);
  expect(Object.keys(lock.packages).join()).not.toMatch(
    /playwright|oidc-provider|server-filesystem/,
  );
});

test("a blank project has at most 8,400 lines besides its docs, and no time library", async () => {
  const project = tempFolder();
  await init(project, ".", "--blank");
  const paths = expectWhole(project);
  const texts = paths
    .filter(
      (path) => !/^(package-lock|next-mcp-starter)\.json$/.test(path) && !path.endsWith(".md"),
    )
    .map((path) => readFileSync(join(project, path), "latin1"));
  const docs = paths.filter((path) => path.endsWith(".md"));
  expect(docs).toEqual(
    expect.arrayContaining(
      ["security", "deployment", "troubleshooting"].map((page) => `docs/${page}.md`),
    ),
  );
  expect(docs.map((path) => readFileSync(join(project, path), "utf8")).join()).not.toMatch(
    /\/api\/tools|`\/api`|MCP_DIAGNOSTICS/,
  );
  expect(texts.join("").split("\n").length).toBeLessThanOrEqual(8400);
  expect(readFileSync(join(project, "package-lock.json"), "utf8")).not.toMatch(
    /luxon|temporal|tzdb|cldr/,
  );
});

test("recipes and extras come with their lines, packages and variables", async () => {
  const project = tempFolder();
  await init(
    project,
    ".",
    "--blank",
    "--with",
    "Notes, bridge jobs,skills",
    "--with=rest-api,docs,api",
  );
  const read = (path) => readFileSync(join(project, path), "utf8");
  expect(expectWhole(project)).toEqual(
    expect.arrayContaining([
      "server/notes/notes.test.ts",
      "docs/security.md",
      "app/api/tools/route.ts",
    ]),
  );
  expect(read("server/index.ts")).toMatch(
    /setup: bridge,.*extensions: \[skills, jobsExtension\],.*\.\.\.restApiTools,.*\.\.\.notesTools,.*\.\.\.jobsTools,/s,
  );
  expect(read(".env.example")).toMatch(/BRIDGE_FOLDER=.*NOTES_FOLDER=.*REST_API_TOKEN=/s);
  expect(read("app/mcp/route.ts")).toContain("maxDuration = 300");
  const { packages } = JSON.parse(read("package-lock.json"));
  for (const name of ["@modelcontextprotocol/server-filesystem", "@modelcontextprotocol/client"]) {
    expect([name in packages[""].dependencies, packages[`node_modules/${name}`].dev]).toEqual([
      true,
      undefined,
    ]);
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

test.each([
  [[]],
  [["--force"]],
  [["two", "folders"]],
  [["a", "--with", "nope"]],
  [["a", "--here"]],
  [["--add", "--update"]],
  [["--update", "--blank"]],
  [["--add", "--check"]],
  [["--add", "--path", "/a/../b"]],
  [["a", "--path", "/mcp"]],
])("%j is bad usage", async (args) => {
  expect(await init(tempFolder(), ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Usage"),
  });
});

test("the tarball gives the same project, and holds every file of a clone", async () => {
  const [template, store, packed, plain] = [
    copyOfTemplate(),
    tempFolder(),
    tempFolder(),
    tempFolder(),
  ];
  const tarball = execSync(`npm pack --silent --pack-destination "${store}"`, {
    cwd: template,
    encoding: "utf8",
  }).trim();
  mkdirSync(join(store, "node_modules"));
  execSync(`tar -xzf ${tarball} -C node_modules`, { cwd: store });
  await maker(join(store, "node_modules/package"))(packed, "same");
  await init(plain, "same");
  // The record lists the content of each file.
  execSync(`diff -r -x .git "${packed}" "${plain}"`);
  git("init -q", template);
  const lacking = git("ls-files --others --exclude-standard", template).filter(
    (path) => !has(store, `node_modules/package/${path}`),
  );
  expect(lacking).toEqual([".gitignore", "package-lock.json"]);
});

test("the record and the README say where the template came from, less any password", async () => {
  const [template, project] = [copyOfTemplate(), tempFolder()];
  git("init -q", template);
  git("remote add origin https://me:secret@example.com/a/b.git", template);
  await maker(template)(project, ".");
  expect(JSON.parse(read(project, "next-mcp-starter.json"))).toMatchObject({
    version: 2,
    release: JSON.parse(read(".", "package.json")).version,
    options: { source: "git+https://example.com/a/b.git", with: ["api", "connect"] },
  });
  expect(read(project, "README.md")).toContain(
    "npx -y -p git+https://example.com/a/b.git next-mcp-starter --update",
  );
  expect(read(project, ".github/workflows/update.yml")).toMatch(
    /cron: .*-p git\+https:\/\/example.com\/a\/b.git next-mcp-starter --update --check/s,
  );
  git("remote set-url origin https://example.com/moved.git", template);
  await maker(template)(commit(project), "--update");
  for (const path of ["next-mcp-starter.json", "README.md", ".github/workflows/update.yml"])
    expect(read(project, path)).toContain("git+https://example.com/moved.git");
});

test("inside a repository, it makes no second one", async () => {
  const parent = change(tempFolder(), { "README.md": "" });
  git("init -q", parent);
  await init(parent, "apps/mcp", "--blank");
  git("add -A", parent);
  expect([has(parent, "apps/mcp/.git"), git("ls-files apps/mcp/server/index.ts", parent)]).toEqual([
    false,
    ["apps/mcp/server/index.ts"],
  ]);
});
