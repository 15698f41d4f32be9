import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import {
  CURRENT,
  change,
  cli,
  commit,
  createProject,
  git,
  has,
  read,
  snapshot,
} from "../../test/support.ts";

const SOURCE = "git+https://example.com/a/b.git";

test("a blank project has at most 50 files and 1,000 lines", async () => {
  const files = snapshot(await createProject(["--blank"], { ...CURRENT, source: SOURCE }));
  const counted = Object.entries(files).filter(
    ([path]) => !/^(package-lock|next-mcp-starter)\.json$|\.(tgz|png|ico)$/.test(path),
  );
  expect(counted.length).toBeLessThanOrEqual(50);
  expect(
    counted
      .map(([, text]) => text)
      .join("")
      .split("\n").length,
  ).toBeLessThanOrEqual(1000);
  expect(files["package-lock.json"]).not.toMatch(/luxon|temporal|tzdb|cldr/);
  expect(files[".env.example"]).not.toContain("MCP_DIAGNOSTICS");
});

test("a project is named after its folder", async () => {
  const parent = tempFolder();
  expect((await cli(CURRENT, parent, "Zoë's Tools")).stdout).toContain("cd 'Zoë'\\''s Tools'");
  const files = snapshot(join(parent, "Zoë's Tools"));
  const lock = JSON.parse(files["package-lock.json"]);
  expect([JSON.parse(files["package.json"]).name, lock.name, lock.packages[""].name]).toEqual(
    Array(3).fill("zoe-s-tools"),
  );
  expect(files["server/index.ts"]).toContain('name: "zoe-s-tools"');
  expect(files["server/index.ts"]).not.toContain("Starter");
  expect(files["README.md"]).toMatch(/^# zoe-s-tools\n/);
});

test("a project has the examples and extras, and nothing that is only the template's", async () => {
  const files = snapshot(await createProject([]));
  const paths = Object.keys(files);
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
      /^(bench|docs|packages|recipes|\.ci|scripts\/init|tests\/fixtures)\/|e2e/.test(path),
    ),
  ).toEqual([]);
  expect(files["package-lock.json"]).not.toMatch(
    /node_modules\/(playwright|oidc-provider|knip)|server-filesystem|packages\/c/,
  );
  const named = Object.values(files).flatMap((text) =>
    Array.from(text.matchAll(/npm run (?:-s )?(\w+)/g), ([, name]) => name),
  );
  expect(Object.keys(JSON.parse(files["package.json"]).scripts)).toEqual(
    expect.arrayContaining(named),
  );
});

test("recipes and extras come with their lines, packages and variables", async () => {
  const project = await createProject([
    "--blank",
    "--with",
    "Notes, bridge jobs,skills",
    "--with=rest-api,docs,api",
  ]);
  expect(read(project, "server/index.ts")).toMatch(
    /setup: bridge,.*extensions: \[skills, jobsExtension\],.*\.\.\.restApiTools,.*\.\.\.notesTools,.*\.\.\.jobsTools,/s,
  );
  expect(read(project, ".env.example")).toMatch(/BRIDGE_FOLDER=.*NOTES_FOLDER=.*REST_API_TOKEN=/s);
  expect(read(project, "app/api/tools/[name]/route.ts")).toContain("maxDuration = 300");
  const { packages } = JSON.parse(read(project, "package-lock.json"));
  for (const name of ["@modelcontextprotocol/server-filesystem", "@modelcontextprotocol/client"]) {
    expect(packages[""].dependencies).toHaveProperty(name);
    expect(packages[`node_modules/${name}`].dev).toBeUndefined();
  }
});

test("a published CLI writes a version range and no tarball", async () => {
  const project = await createProject(["--blank"], { ...CURRENT, tarball: undefined });
  expect(JSON.parse(read(project, "package.json")).dependencies["@next-mcp-starter/core"]).toBe(
    `^${CURRENT.version}`,
  );
  expect(has(project, "vendor")).toBe(false);
});

test("the manifest, the README and the weekly check name the source, and follow it when it moves", async () => {
  const project = await createProject(["--blank"], { ...CURRENT, source: SOURCE });
  expect(JSON.parse(read(project, "next-mcp-starter.json"))).toMatchObject({
    version: 3,
    release: CURRENT.version,
    options: { source: SOURCE },
  });
  expect(read(project, ".github/workflows/update.yml")).toContain(
    `-p ${SOURCE} next-mcp-starter --update --check`,
  );
  await cli(
    { ...CURRENT, source: "git+https://example.com/moved.git" },
    commit(project),
    "--update",
  );
  for (const path of ["next-mcp-starter.json", "README.md", ".github/workflows/update.yml"]) {
    expect(read(project, path)).toContain("git+https://example.com/moved.git");
  }
});

test("inside a repository it creates no second one, and says that there is no weekly check", async () => {
  const parent = commit(tempFolder(), { "README.md": "" });
  const { stdout } = await cli({ ...CURRENT, source: SOURCE }, parent, "apps/mcp", "--blank");
  expect(git("ls-files apps/mcp/server/index.ts", commit(parent))).toHaveLength(1);
  expect(has(parent, "apps/mcp/.github/workflows/update.yml")).toBe(false);
  expect(stdout).toContain("no weekly check");
});

test("a folder that is not empty is left alone", async () => {
  const folder = change(tempFolder(), { "notes.txt": "mine" });
  expect(await cli(CURRENT, folder, ".")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not empty"),
  });
  expect(readdirSync(folder)).toEqual(["notes.txt"]);
});
