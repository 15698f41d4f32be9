import { expect, test } from "vitest";
import {
  append,
  CURRENT,
  cli,
  commit,
  createProject,
  download,
  expectNoWrite,
  has,
  NEXT,
  read,
  snapshot,
} from "../../test/support.ts";

/** Runs the clone's own CLI, which is built from the clone with its user's edits. */
function here(folder, ...flags) {
  const files = new Map(
    Object.entries(snapshot(folder)).map(([path, text]) => [path, Buffer.from(text, "latin1")]),
  );
  return cli({ ...CURRENT, files, folder }, folder, "--here", ...flags);
}
const clone = (changes = {}) => commit(download(), changes);

test("it gives what a new folder would get, and says that there is no weekly check", async () => {
  const folder = clone({ "package.json": (text) => text.replace('"next-mcp-starter"', '"shop"') });
  await expectNoWrite(
    folder,
    () => here(folder, "--dry-run"),
    0,
    /^To remove:.*\n {2}bench\/run\.ts\n/s,
  );
  expect((await here(folder, "--blank", "--with", "notes")).stdout).toContain("no weekly check");
  const comparable = (path) => {
    const { "next-mcp-starter.json": _manifest, "package.json": json, ...files } = snapshot(path);
    return { ...files, json: JSON.parse(json) };
  };
  expect(comparable(folder)).toEqual(comparable(await createProject()));
});

test("it keeps what the user added or changed, with what that imports, and so does a later update", async () => {
  const mine = {
    "README.md": "# Mine\n",
    "proxy.ts": "// Mine\n",
    "docs/mine.md": "Mine",
    "tests/mine.test.ts": 'import "./support/machine";',
    "server/tools/mine.ts": 'import "../time/duration";',
  };
  const folder = clone(mine);
  expect((await here(folder, "--blank")).code).toBe(0);
  expect((await cli(NEXT, commit(folder), "--update")).code).toBe(0);
  expect(snapshot(folder)).toMatchObject(mine);
  expect(has(folder, "tests/support/machine.ts")).toBe(true);
  expect(has(folder, "server/time/duration.ts")).toBe(true);
  expect(has(folder, "server/time/format.ts")).toBe(false);
});

test.each(["server/index.ts", "server/tools/get-server-time.ts"])(
  "after an edit to %s, --blank keeps the examples, and says so",
  async (path) => {
    const folder = clone({ [path]: append("// Mine") });
    expect((await here(folder, "--blank")).stdout).toContain("example tools stay");
    expect(read(folder, path)).toContain("// Mine");
    expect(has(folder, "server/time/format.ts")).toBe(true);
  },
);

test("a clone with CRLF and a pnpm lockfile is converted, and told to use pnpm", async () => {
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  const folder = clone({
    ".gitattributes": null,
    "bench/run.ts": crlf,
    "package-lock.json": null,
    "pnpm-lock.yaml": "",
  });
  expect((await cli(CURRENT, folder, "--here")).stdout).toContain("pnpm install");
  expect([has(folder, "bench"), has(folder, "package-lock.json")]).toEqual([false, false]);
});

test("it refuses to remove an edited runtime", async () => {
  const folder = clone({ "packages/core/src/log.ts": append("// Mine") });
  await expectNoWrite(folder, () => here(folder), 1, /packages\/core\/src\/log\.ts/);
});

test("it refuses a folder that is not a clone", async () => {
  const folder = commit(await createProject());
  await expectNoWrite(folder, () => here(folder), 1, /in a clone/);
});
