// An update delivers every fix, or says what it could not.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, symlinkSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import { node } from "@/tests/support/production";
import { secondRelease } from "@/tests/support/release";
import {
  append,
  change,
  commit,
  contentsOf,
  copyOfTemplate,
  expectRefusal,
  git,
  has,
  init,
  installedTemplate,
  made,
  maker,
  prepend,
  read,
  TEMPLATE,
  test,
} from "./support";

const FIX = { "lib/mcp/text.ts": append("// Fixed"), "lib/mcp/http/fresh.ts": "// Fixed\n" };

function move(folder, from, to) {
  mkdirSync(dirname(join(folder, to)), { recursive: true });
  renameSync(join(folder, from), join(folder, to));
}

const [LIST, BLANK_LIST] = ["server/index.ts", "scripts/init/overlay/blank/server/index.ts"];
const FILES = [
  ...[
    "lib/mcp/text.ts",
    "lib/mcp/http/body.ts",
    "lib/mcp/url.ts",
    "app/mcp/route.ts",
    "app/page.tsx",
  ],
  ...[
    "components/code.tsx",
    "server/tools/echo.ts",
    "server/index.ts",
    "proxy.ts",
    "docs/views.md",
  ],
];
const edits = fc.uniqueArray(
  fc.tuple(fc.constantFrom(...FILES), fc.constantFrom(append, prepend)),
  {
    selector: ([path]) => path,
    maxLength: 5,
  },
);
const extras = fc.subarray(["lib/mcp/extra.ts", "app/extra/route.ts", "components/extra.tsx"]);
const templates = fc.record({ edits, extras });
const changesOf = ({ edits, extras = [] }, who) => ({
  ...Object.fromEntries(
    edits.map(([path, how]) => [
      who === "Owner" ? path : path.replace(LIST, BLANK_LIST),
      how(`// ${who} ${path}`),
    ]),
  ),
  ...Object.fromEntries(extras.map((path) => [path, `// ${who} ${path}\n`])),
});

test("between any two templates, an unedited project ends as a fresh one, and no change is lost unnamed", {
  timeout: 240_000,
}, async () => {
  const moves = fc.subarray([
    ["app/mcp", "app/(api)/mcp"],
    ["lib", "src/lib"],
    ["server", "src/server"],
  ]);
  await fc.assert(
    fc.asyncProperty(templates, templates, edits, moves, async (old, now, owners, moved) => {
      const [before, after] = [changesOf(old, "Old"), changesOf(now, "New")].map((one) =>
        maker(copyOfTemplate(one)),
      );
      const [unedited, fresh] = [await made({}, before), await made({}, after)];
      expect((await after(unedited, "--update")).code).toBe(0);
      expect(contentsOf(unedited)).toEqual(contentsOf(fresh));

      const folder = await made({}, before);
      change(folder, changesOf({ edits: owners }, "Owner"));
      for (const [from, to] of moved) move(folder, from, to);
      const { stdout } = await after(commit(folder), "--update");
      const named = stdout
        .replace(/^To (remove|add|change):\n( {2}.*\n)*/gm, "")
        .replace(/^Your edits are merged:\n( {2}.*\n)*/m, "");
      for (const [who, changes] of [
        ["New", now],
        ["Owner", { edits: owners }],
      ]) {
        for (const path of Object.keys(changesOf(changes, "Owner"))) {
          const place = moved.reduce(
            (at, [from, to]) => at.replace(new RegExp(`^${from}/`), `${to}/`),
            path,
          );
          const hasArrived =
            has(folder, place) && read(folder, place).includes(`// ${who} ${path}`);
          expect(hasArrived || named.includes(place), `${who} ${place}\n${stdout}`).toBe(true);
          if (place.includes("lib/mcp/")) expect(hasArrived, place).toBe(true);
        }
      }
    }),
    { seed: 27, numRuns: 8, endOnFailure: true },
  );
});

test("a renamed recipe is followed, and plumbing that was deleted or reverted comes back", async () => {
  const folder = await made({ "lib/mcp/within.ts": null });
  move(folder, "server/notes", "server/memory");
  commit(folder, { "server/index.ts": (list) => list.replace("./notes", "./memory") });
  const update = maker(copyOfTemplate({ ...FIX, "recipes/notes/index.ts": append("// Fixed") }));
  expect((await update(folder, "--update")).code).toBe(0);
  expect([
    read(folder, "server/memory/index.ts").endsWith("// Fixed\n"),
    has(folder, "lib/mcp/within.ts"),
  ]).toEqual([true, true]);
  git("restore lib/mcp/text.ts", folder);
  expect((await update(commit(folder), "--update", "--check")).code).toBe(3);
  await update(folder, "--update");
  expect(read(folder, "lib/mcp/text.ts")).toContain("// Fixed");
});

test.each([
  [
    "a link",
    (folder) => {
      move(folder, "lib/mcp", "../elsewhere");
      symlinkSync(join(folder, "../elsewhere"), join(folder, "lib/mcp"));
    },
  ],
  [
    "ignored by git",
    (folder) => git("rm -rq --cached lib/mcp", change(folder, { ".gitignore": append("lib/mcp") })),
  ],
])("plumbing that is %s is refused", async (_name, prepare) => {
  const folder = await made();
  prepare(folder);
  await expectRefusal(
    commit(folder),
    () => maker(copyOfTemplate(FIX))(folder, "--update"),
    /lib\/mcp\S* is in the way/,
  );
});

test("a formatter's work causes no clash, though no commit holds what we gave", async () => {
  const folder = join(tempFolder(), "shop");
  await init(".", folder, "--blank");
  const format = (text) => text.replaceAll(";\n", "\n").replaceAll("  ", "\t");
  commit(folder, { "lib/mcp/text.ts": format, "lib/mcp/url.ts": format });
  expect((await init(folder, "--update", "--check")).code).toBe(0);
  expect((await maker(copyOfTemplate(FIX))(folder, "--update")).code).toBe(0);
  expect(read(folder, "lib/mcp/text.ts")).toBe(`${read(".", "lib/mcp/text.ts")}// Fixed\n`);
  expect(git("diff --name-only lib/mcp/url.ts", folder)).toEqual([""]);
});

test("an edit is merged again at the next update, in a clone with no history", async () => {
  const folder = await made();
  commit(folder, { "lib/mcp/text.ts": prepend("// Theirs") });
  await maker(copyOfTemplate(FIX))(folder, "--update");
  const shallow = join(tempFolder(), "shop");
  git(`clone -q --depth 1 file://${commit(folder)} ${shallow}`, ".");
  const later = maker(copyOfTemplate({ "lib/mcp/text.ts": append("// Fixed again") }));
  expect((await later(shallow, "--update")).code).toBe(0);
  expect(read(shallow, "lib/mcp/text.ts")).toBe(
    `// Theirs\n${read(".", "lib/mcp/text.ts")}// Fixed again\n`,
  );
});

test("--check writes nothing, and gives the changelog's entries with security first", async () => {
  const folder = await made();
  const news = "## 9.1.0\n\n### New\n\n- Shiny\n\n## 9.0.0\n\n### Security\n\n- Hole\n\n## ";
  const newer = maker(
    copyOfTemplate({
      ...FIX,
      "CHANGELOG.md": (text) => text.replace("## ", news),
      "package.json": (text) => text.replace(/"version": ".*"/, '"version": "9.1.0"'),
    }),
  );
  expect((await init(folder, "--update", "--check")).code).toBe(0);
  const { code, stdout } = await newer(folder, "--update", "--check");
  expect([code, git("status --porcelain --ignored", folder)]).toEqual([3, [""]]);
  expect(stdout).toMatch(
    /Security, in 9\.0\.0:\n {2}- Hole\n\nNew, in 9\.1\.0:\n {2}- Shiny\n\nAn update is waiting/,
  );
  expect((await newer(folder, "--update")).stdout).toContain("- Hole");
});

test("a file of ours that hides one of theirs, and a dropped example that they import, are named on each run", async () => {
  const folder = await made({
    "components/utils/index.ts": "",
    "server/index.ts": prepend("// Theirs"),
  });
  const newer = maker(
    copyOfTemplate({
      "components/utils.ts": "",
      "scripts/init/overlay/blank/server/tools": null,
      "scripts/init/overlay/blank/server/index.ts": (list) =>
        list.replace(/.*getServerTime.*\n/g, ""),
    }),
  );
  for (const _run of [1, 2]) {
    const { code, stdout } = await newer(commit(folder), "--update");
    expect([code, stdout]).toEqual([
      3,
      expect.stringMatching(/utils\/index\.ts and our.*get-server-time\.ts is no longer ours/s),
    ]);
  }
  expect(has(folder, "server/tools/get-server-time.ts")).toBe(true);
});

test("an import of the plumbing that leads nowhere is named on each run", async () => {
  const before = maker(copyOfTemplate({ "lib/mcp/gone.ts": "" }));
  const folder = await made({ "server/mine.ts": 'import "@/lib/mcp/gone";\n' }, before);
  for (const _run of [1, 2]) {
    expect(await init(commit(folder), "--update")).toMatchObject({
      code: 3,
      stdout: expect.stringContaining("imports @/lib/mcp/gone"),
    });
  }
});

/** Runs an update in which one call of `node:fs` goes wrong. */
function updateWith(template, cwd, call, nth, failure) {
  const hook = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const real = fs.${call}; let calls = 0;
    fs.${call} = (...args) => { if (++calls === ${nth}) ${failure}; return real(...args); };
    syncBuiltinESMExports();`;
  const args = ["--import", `data:text/javascript,${encodeURIComponent(hook)}`];
  return node([...args, join(template, "scripts/init/init.mjs"), "--update"], { cwd });
}

test("a write that fails changes nothing, and after a kill the next run does it all", async () => {
  const [folder, template] = [await made(), copyOfTemplate({ ...FIX, "docs/views.md": null })];
  for (const [call, nth] of [
    ["writeFileSync", 5],
    ["accessSync", 2],
    ["renameSync", 4],
  ]) {
    await expectRefusal(
      folder,
      () => updateWith(template, folder, call, nth, 'throw new Error("ENOSPC")'),
      /Nothing was changed.*ENOSPC/,
    );
  }
  await updateWith(template, folder, "renameSync", 4, 'process.kill(process.pid, "SIGKILL")');
  expect(git("diff --name-only", folder)).toContain("README.md");
  expect(git("diff --name-only", folder)).not.toContain("next-mcp-starter.json");
  expect((await maker(template)(folder, "--update")).code).toBe(0);
  expect(contentsOf(folder)).toEqual(contentsOf(await made({}, maker(template))));
});

test.each(["status", "add -A"])(
  "after git %s, the printed undo takes back our changes alone",
  async (command) => {
    const folder = await made();
    const before = contentsOf(folder);
    mkdirSync(join(folder, "uploads"));
    const { stdout } = await maker(copyOfTemplate({ ...FIX, "docs/views.md": null }))(
      folder,
      "--update",
    );
    git(command, change(folder, { "since.ts": "// Theirs" }));
    execSync(/To undo it: (.*)/.exec(stdout)[1], { cwd: folder });
    expect([contentsOf(folder), has(folder, "uploads")]).toEqual([
      { ...before, "since.ts": "// Theirs" },
      true,
    ]);
  },
);

test("a template that has lost a line which the maker replaces says so", async () => {
  const damaged = maker(
    copyOfTemplate({
      "app/mcp/route.ts": (text) => text.replace("maxDuration = 60", "maxDuration = LIMIT"),
    }),
  );
  expect(await damaged(tempFolder(), ".", "--with", "jobs")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("app/mcp/route.ts has no"),
  });
});

test("git's own reason is given, and so is its absence", async () => {
  const [cwd, args] = [await made(), [join(TEMPLATE, "scripts/init/init.mjs"), "--update"]];
  expect((await node(args, { cwd, env: { PATH: "" } })).stderr).toContain("needs git");
  expect(
    (
      await node(args, {
        cwd,
        env: {
          GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
          GIT_CONFIG_GLOBAL: "/dev/null",
          GIT_CONFIG_NOSYSTEM: "1",
        },
      })
    ).stderr,
  ).toContain("dubious ownership");
});

test("a Latin-1 file keeps its bytes as its import follows a move, and a large file is not read", async () => {
  const source = (name) => Buffer.from(`import "../lib/mcp/${name}";\n// café\n`, "latin1");
  const helper = "export const a = 1;\nexport const b = 2;\n";
  const folder = await made(
    { "server/mine.ts": source("old"), "public/film.mp4": "" },
    maker(copyOfTemplate({ "lib/mcp/old.ts": helper })),
  );
  const update = maker(copyOfTemplate({ "lib/mcp/new.ts": helper }));
  await update(folder, "--update");
  expect(readFileSync(join(folder, "server/mine.ts"))).toEqual(source("new"));
  // Node could not read a file of this size at all. It takes no room on the disk.
  git("update-index --assume-unchanged public/film.mp4", commit(folder));
  truncateSync(join(folder, "public/film.mp4"), 2 ** 32);
  expect((await update(folder, "--update")).code).toBe(0);
});

test("a plain clone of this release is updated, and keeps its owner's edits", async () => {
  const folder = copyOfTemplate();
  git("init -q", folder);
  commit(commit(folder), { "lib/mcp/text.ts": prepend("// Theirs"), "app/about/page.tsx": "" });
  expect((await maker(folder)(folder, "--update", "--with", "notes")).code).toBe(0);
  expect((await maker(copyOfTemplate(FIX))(commit(folder), "--update")).code).toBe(0);
  expect(read(folder, "lib/mcp/text.ts")).toMatch(/^\/\/ Theirs.*\/\/ Fixed\n$/s);
  expect([has(folder, "app/about/page.tsx"), has(folder, "server/notes/index.ts")]).toEqual([
    true,
    true,
  ]);
});

test("a record of version 1 opens, and the list is left as it was", async () => {
  const folder = await made({}, maker(change(tempFolder(), secondRelease())));
  const list = read(folder, "server/index.ts");
  expect(JSON.parse(read(folder, "next-mcp-starter.json")).version).toBe(1);
  expect((await init(folder, "--update")).code).toBe(0);
  const fresh = contentsOf(await made());
  expect(contentsOf(folder)).toEqual({
    ...fresh,
    "server/index.ts": list,
    "next-mcp-starter.json": expect.stringContaining('"version": 2'),
  });
});

test("an app of 1.1.0 moves to the package, and an edit inside its plumbing is named", async () => {
  const folder = change(tempFolder(), {
    "package.json": '{ "dependencies": { "next": "16.0.0" } }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "src/app/page.tsx": "",
  });
  git("init -q", folder);
  await maker(change(tempFolder(), secondRelease()))(commit(folder), "--add", "--with", "jobs");
  commit(folder, { "src/lib/mcp/within.ts": append("// Theirs") });
  const update = maker(installedTemplate());
  expect(await update(folder, "--update")).toMatchObject({
    code: 3,
    stdout: expect.stringContaining("src/lib/mcp/within.ts is no longer ours"),
  });
  expect((await update(commit(folder, { "src/lib/mcp/within.ts": null }), "--update")).code).toBe(
    0,
  );
  expect(git("ls-files src/lib src/server/mcp/jobs", commit(folder))).toEqual([
    "src/lib/mcp/http/index.ts",
    "src/lib/mcp/index.ts",
    "src/server/mcp/jobs/index.ts",
  ]);
  expect(Object.keys(JSON.parse(read(folder, "package.json")).dependencies)).toEqual([
    "@modelcontextprotocol/server",
    "@next-mcp-starter/core",
    "next",
  ]);
});
