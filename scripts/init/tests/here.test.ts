import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import {
  change,
  commit,
  copyOfTemplate,
  expectRefusal,
  expectWhole,
  git,
  has,
  init,
  maker,
  read,
  test,
} from "./support";

/** One commit with no history, as the Deploy button makes, and then the user's changes. */
function clone(changes) {
  const folder = copyOfTemplate();
  git("init -q", folder);
  return commit(commit(folder), changes);
}
const here = (folder, ...args) => maker(folder)(folder, "--here", ...args);

test("it gives what a new folder would get, says what it removes, and can be updated", async () => {
  const folder = clone({ "package.json": (text) => text.replace('"next-mcp-starter"', '"same"') });
  expect((await here(folder, "--dry-run")).stdout).toMatch(/^To remove:.*\n {2}bench\/run\.ts\n/s);
  expect(git("status --porcelain", folder)).toEqual([""]);
  expect((await here(folder, "--blank", "--with", "notes")).code).toBe(0);
  const fresh = join(tempFolder(), "same");
  await init(".", fresh, "--blank", "--with", "notes");
  const contents = (project) =>
    expectWhole(project)
      .filter((path) => path !== "next-mcp-starter.json")
      .map((path) => [path, read(project, path)]);
  expect(contents(folder)).toEqual(contents(fresh));
  expect((await init(commit(folder), "--update")).stdout).toContain("up to date");
});

test("it keeps what the user added or changed, with all that it imports", async () => {
  const mine = {
    "tests/mine.test.ts": 'import "./support/hosts";\n',
    "bench/run.ts": "// Changed\n",
    "README.md": "# Mine\n",
    "server/tools/mine.ts": 'await import(\n  "../time/format"\n);\n',
  };
  const folder = clone(mine);
  expect((await here(folder, "--blank")).code).toBe(0);
  for (const [path, text] of Object.entries(mine)) expect(read(folder, path)).toBe(text);
  const paths = [
    "tests/support/hosts.ts",
    "server/time/pattern.ts",
    "server/time/business.ts",
    "bench/load.ts",
  ];
  expect(paths.map((path) => has(folder, path))).toEqual([true, true, false, false]);
  expect(JSON.parse(read(folder, "package.json")).dependencies).toHaveProperty("luxon");
});

test.each([
  ["server/tools/get-server-time.ts", (text) => `${text}// Mine\n`],
  [
    "server/tools/world-clock/world-clock.ts",
    (text) =>
      text.replace('view: "world-clock"', 'view: { prefersBorder: true, name: "world-clock" }'),
  ],
  ["server/tools/echo.ts", null],
])("after a change to %s, --blank leaves server/ whole, and says so", async (path, edit) => {
  const folder = clone({ [path]: edit });
  expect((await here(folder, "--blank")).stdout).toContain("its examples stay");
  const changed = git("diff --name-only server", folder).filter((one) => !one.includes(".e2e."));
  expect(changed).toEqual(["server/index.ts"]);
});

test("commits with CRLF are the template's own files, and a pnpm lock gets pnpm's command", async () => {
  const folder = copyOfTemplate({
    ".gitattributes": null,
    "package-lock.json": null,
    "pnpm-lock.yaml": "",
  });
  git("init -q", folder);
  const texts = git("ls-files --others", folder).filter((path) =>
    /\.(tsx?|md|json|yml)$/.test(path),
  );
  commit(
    folder,
    Object.fromEntries(texts.map((path) => [path, (text) => text.replaceAll("\n", "\r\n")])),
  );
  expect((await here(folder, "--blank")).stdout).toContain("pnpm install");
  expect(
    ["bench", "server/time/format.ts", "package-lock.json"].filter((path) => has(folder, path)),
  ).toEqual([]);
});

test.each([
  ["uncommitted work", (folder) => change(folder, { "server/new.ts": "" }), /uncommitted/],
  [
    "an edit that clashes",
    (folder) =>
      commit(folder, {
        ".github/workflows/checks.yml": (text) => text.replace("[20, 24]", "[24]"),
      }),
    /checks\.yml/,
  ],
  [
    "an ignored file",
    (folder) =>
      change(folder, { ".git/info/exclude": "server/notes", "server/notes/index.ts": "// Mine" }),
    /server\/notes\/index\.ts is in the way/,
  ],
  [
    "an edit that git overlooks",
    (folder) => {
      git("update-index --skip-worktree .env.example", folder);
      change(folder, { ".env.example": (text) => `# Mine\n${text}` });
    },
    /\.env\.example is in the way/,
  ],
  [
    "a link",
    (folder) => {
      symlinkSync(tempFolder(), join(folder, "server/notes"));
      commit(folder);
    },
    /server\/notes is in the way/,
  ],
])("it refuses %s", async (_name, prepare, cause) => {
  const folder = clone();
  prepare(folder);
  await expectRefusal(folder, () => here(folder, "--with", "notes"), cause);
});

test("work that is in the very first commit is not removed, then or by an update", async () => {
  const mine = { "server/tools/mine.ts": "// Mine\n", "app/about/page.tsx": "// Mine\n" };
  const folder = copyOfTemplate(mine);
  git("init -q", folder);
  expect((await here(commit(folder), "--blank")).stdout).toContain("its examples stay");
  expect((await init(commit(folder), "--update")).code).toBe(0);
  for (const [path, text] of Object.entries(mine)) expect(read(folder, path)).toBe(text);
});
