import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import { firstRelease } from "@/tests/support/release";
import {
  append,
  change,
  commit,
  copyOfTemplate,
  expectRefusal,
  expectWhole,
  git,
  has,
  init,
  made,
  maker,
  prepend,
  read,
  test,
} from "./support";

const madeByFirst = (changes, flags = undefined) =>
  made(changes, maker(change(tempFolder(), firstRelease())), flags);

test.each([[["--blank", "--with", "notes,connect"]], [["--with", "bridge"]]])(
  "an untouched project of 1.0.0 with %j becomes what the maker gives now, and a second run changes nothing",
  async (flags) => {
    const [folder, fresh] = [await madeByFirst({}, flags), await made({}, init, flags)];
    const list = read(folder, "server/index.ts");
    expect((await init(folder, "--update", "--dry-run")).stdout).toMatch(
      /^To remove:.*\n {2}lib\/env\.ts\n/s,
    );
    expect(git("status --porcelain", folder)).toEqual([""]);
    expect((await init(folder, "--update")).code).toBe(0);
    const contents = (project) =>
      expectWhole(project)
        .filter((path) => !/^(server\/index\.ts|next-mcp-starter\.json)$/.test(path))
        .map((path) => [path, read(project, path)]);
    expect(contents(folder)).toEqual(contents(fresh));
    expect(read(folder, "server/index.ts")).toBe(list);
    expect((await init(commit(folder), "--update")).stdout).toContain("up to date");
    expect(git("status --porcelain", folder)).toEqual([""]);
  },
);

test("an owner's work survives the move to one folder, or is named", async () => {
  const guards = (text) =>
    text
      .replace("  checkScopes,\n]", "  checkScopes,\n  mine,\n]")
      .replace("\n\n", '\nimport { mine } from "@/lib/http/mine";\n\n');
  const folder = await madeByFirst({
    "app/guards.ts": guards,
    "lib/http/mine.ts": 'import { refuse } from "./context";\nimport "./not-a-file";\n',
    "lib/http/body.ts": (text) => text.replace("4 * 1024 * 1024", "1024 * 1024"),
    "lib/env-files.ts": prepend("// Mine"),
    "server/notes/index.ts": (text) => text.replace("Remember something", "Note something"),
    "server/mine.ts": 'import "write-file-atomic";\n',
  });
  change(folder, { ".env.local": "MCP_API_KEY=kept", ".data/notes/a/1.json": "kept" });
  const before = read(folder, "app/guards.ts");
  const { code, stdout } = await init(folder, "--update");
  expect(read(folder, "app/guards.ts")).toBe(before);
  expect(read(folder, "lib/mcp/http/body.ts")).toContain("MAX_BYTES = 1024 * 1024");
  expect(read(folder, "lib/http/mine.ts")).toContain('from "../mcp/http/context"');
  expect(read(folder, "server/notes/index.ts")).toMatch(/"\.\.\/store".*Note something/s);
  expect(JSON.parse(read(folder, "package.json")).dependencies).toHaveProperty("write-file-atomic");
  expect([read(folder, ".env.local"), read(folder, ".data/notes/a/1.json")]).toEqual([
    "MCP_API_KEY=kept",
    "kept",
  ]);
  expect([code, stdout]).toEqual([
    3,
    expect.stringMatching(/lib\/env-files\.ts is no longer ours/),
  ]);
  expect(stdout).toMatch(
    /edits are merged:\n {2}lib\/mcp\/http\/body\.ts.*app\/guards\.ts still works.*To undo/s,
  );
  expect((await init(commit(folder), "--update")).code).toBe(3);
  expect((await init(commit(folder, { "lib/env-files.ts": null }), "--update")).code).toBe(0);
});

test("a clash is left as conflict markers, which are named until they are gone, and never nested", async () => {
  const folder = await made({ "lib/mcp/text.ts": append("// Theirs") });
  const update = maker(copyOfTemplate({ "lib/mcp/text.ts": append("// Ours") }));
  const { code, stdout } = await update(folder, "--update");
  expect([code, stdout]).toEqual([
    3,
    expect.stringMatching(/lib\/mcp\/text\.ts has conflict markers/),
  ]);
  expect(read(folder, "lib/mcp/text.ts")).toMatch(/<{7} .*\n\/\/ Theirs\n={7}\n\/\/ Ours\n>{7}/);
  const marked = read(commit(folder), "lib/mcp/text.ts");
  const later = maker(
    copyOfTemplate({ "lib/mcp/text.ts": (text) => `// Later\n${text}// Ours\n` }),
  );
  for (const run of [update, later]) {
    expect([(await run(commit(folder), "--update")).code, read(folder, "lib/mcp/text.ts")]).toEqual(
      [3, marked],
    );
  }
  commit(folder, { "lib/mcp/text.ts": (text) => text.replace(/<{7}.*/s, "// Both\n") });
  expect((await later(folder, "--update")).code).toBe(0);
  expect(read(folder, "lib/mcp/text.ts")).toMatch(/^\/\/ Later\n.*\/\/ Both\n$/s);
  expect((await later(commit(folder), "--update")).stdout).toContain("up to date");
});

test("what was deleted stays deleted, and a list that was edited gains no example", async () => {
  const folder = await made(
    {
      "proxy.ts": null,
      "app/api": null,
      "server/notes": null,
      "server/index.ts": (text) => text.replace(/.*notesTools.*\n/g, ""),
    },
    init,
    ["--with", "notes"],
  );
  const newer = copyOfTemplate({
    "proxy.ts": append("// Fixed"),
    "app/api/new/route.ts": "// New",
    "recipes/notes/new.ts": "// New",
    "server/tools/new.ts": "// New",
    "server/index.ts": prepend('import "./tools/new";'),
    "server/time/helper.ts": "// Needed",
    "server/time/clock.ts": prepend('import "./helper";'),
  });
  expect((await maker(newer)(folder, "--update")).code).toBe(0);
  expect(
    git("status --porcelain -uall", folder)
      .map((line) => line.slice(2).trim())
      .sort(),
  ).toEqual([
    "next-mcp-starter.json",
    "server/time/clock.ts",
    "server/time/helper.ts",
    "server/tools/new.ts",
  ]);
});

test("package.json merges by key, a range below ours is named on each run, and their lock is left alone", async () => {
  const set = (versions) => (text) => {
    const manifest = JSON.parse(text);
    return JSON.stringify(
      { ...manifest, dependencies: { ...manifest.dependencies, ...versions } },
      null,
      2,
    );
  };
  const folder = await made({
    "package.json": set({ jose: "6.0.0", jsonwebtoken: "9.0.0" }),
    "package-lock.json": "{}",
  });
  const newer = copyOfTemplate({ "package.json": set({ jose: "^7.0.0", ioredis: "^7.0.0" }) });
  const named = {
    code: 3,
    stdout: expect.stringContaining("has jose 6.0.0, and this release needs ^7.0.0"),
  };
  expect(await maker(newer)(folder, "--update")).toMatchObject(named);
  expect(await maker(newer)(commit(folder), "--update")).toMatchObject(named);
  expect(JSON.parse(read(folder, "package.json")).dependencies).toMatchObject({
    jose: "6.0.0",
    jsonwebtoken: "9.0.0",
    ioredis: "^7.0.0",
  });
  expect(read(folder, "package-lock.json")).toBe("{}");
});

test("a CRLF checkout merges, and keeps its line ends", async () => {
  const folder = await madeByFirst({ ".gitattributes": null, "app/page.tsx": append("// Theirs") });
  git("config core.autocrlf true", folder);
  git("rm -rq .", folder);
  git("reset -q --hard", folder);
  expect((await init(folder, "--update")).code).toBe(0);
  expect(read(folder, "app/page.tsx")).toMatch(/^([^\n]*\r\n)+$/);
  expect(read(folder, "app/page.tsx")).toMatch(/server\.path.*\/\/ Theirs/s);
  expect(readFileSync(join(folder, "public/icon.png"))).toEqual(readFileSync("public/icon.png"));
});

test("in a monorepo, only the project's folder is read and written", async () => {
  const top = change(tempFolder(), { "lib/mcp/text.ts": "// Another's", "yarn.lock": "" });
  git("init -q", top);
  await init(top, "apps/shop", "--blank");
  change(commit(top, { "apps/shop/package-lock.json": null }), { "unsaved.txt": "" });
  const update = maker(copyOfTemplate({ "lib/mcp/text.ts": append("// Fixed") }));
  expect((await update(join(top, "apps/shop"), "--update")).stdout).toContain("yarn install");
  expect(git("diff --name-only", top)).toEqual([
    "apps/shop/lib/mcp/text.ts",
    "apps/shop/next-mcp-starter.json",
  ]);
});

test("a clone of 1.0.0 with no history becomes a clone of this release, with its copy of a recipe fixed", async () => {
  const release = firstRelease();
  const folder = change(tempFolder(), release);
  git("init -q", folder);
  commit(folder, {
    "server/notes/index.ts": release["recipes/notes/index.ts"],
    "server/notes/store.ts": release["recipes/notes/store.ts"],
  });
  expect((await init(folder, "--update")).code).toBe(0);
  for (const path of ["bench/run.ts", ".ci/run", "package.json", "package-lock.json"])
    expect(read(folder, path)).toBe(read(".", path));
  expect(read(folder, "server/notes/index.ts")).toBe(read(".", "recipes/notes/index.ts"));
  expect([has(folder, "server/store/files.ts"), has(folder, "lib/env.ts")]).toEqual([true, false]);
});

test("a recipe that was copied in by hand gets our fixes too", async () => {
  const folder = await made({ "server/rest-api/api.ts": read(".", "recipes/rest-api/api.ts") });
  await maker(copyOfTemplate({ "recipes/rest-api/api.ts": append("// Fixed") }))(
    folder,
    "--update",
  );
  expect(read(folder, "server/rest-api/api.ts")).toContain("// Fixed");
});

test("a module of the owner's that shares its name with a new one of ours is named", async () => {
  const folder = await madeByFirst({ "server/store.ts": "// Theirs" });
  const named = {
    code: 3,
    stdout: expect.stringContaining("server/store.ts and our server/store/index.ts"),
  };
  expect(await init(folder, "--update")).toMatchObject(named);
  expect(await init(commit(folder), "--update")).toMatchObject(named);
});

test("--with adds a recipe and an extra later", async () => {
  const folder = await made({ "server/index.ts": prepend("// Theirs") });
  expect((await init(folder, "--update", "--with", "jobs,connect")).code).toBe(0);
  expect(read(folder, "server/index.ts")).toMatch(
    /^\/\/ Theirs.*extensions: \[jobsExtension\].*\.\.\.jobsTools/s,
  );
  expect(read(folder, "app/mcp/route.ts")).toContain("maxDuration = 300");
  expect(JSON.parse(read(folder, "package.json")).scripts).toHaveProperty("connect");
  expectWhole(folder);
});

const record = (fields) => ({
  "next-mcp-starter.json": (text) => JSON.stringify({ ...JSON.parse(text), ...fields }),
});

test.each([
  [record({ release: "99.0.0" }), /newer than this template/],
  [record({ version: 3 }), /newer than this template/],
  [record({ options: {} }), /damaged/],
  [record({ files: { "../a": `${"0".repeat(40)} a` } }), /damaged/],
  [{ "next-mcp-starter.json": "<<<<<<<" }, /not valid JSON/],
  [{ "next-mcp-starter.json": null, lib: null }, /cannot be placed/],
  [{ "server/jobs/index.ts": "// Theirs" }, /server\/jobs\/index\.ts is in the way/],
])("it refuses project %#", async (changes, cause) => {
  const folder = await made(changes);
  await expectRefusal(folder, () => init(folder, "--update", "--with", "jobs"), cause);
});

test("it refuses uncommitted work", async () => {
  const folder = change(await madeByFirst(), { "server/new.ts": "" });
  await expectRefusal(folder, () => init(folder, "--update"), /uncommitted/);
});
