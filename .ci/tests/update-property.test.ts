// Random edits, moves and deletions, in each kind of copy of this release and of the old ones.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  cli,
  commit,
  createProject,
  download,
  git,
  NEXT,
  snapshot,
} from "@/packages/cli/test/support";
import { sh, unpackRelease, work } from "./support";

const EDITS = {
  append: (text) => `${text}\n// Mine\n`,
  quotes: (text) => text.replace(/"(\w)/, `"'$1`),
  brackets: (text) => text.replace(/\(([^()]+)\)/, "(($1))"),
  space: (text) => text.replace(" ", "  "),
};
const change = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS), "move", "delete", "add"),
  // Most files are tests or the runtime, so half of the picks come from the ones that users edit.
  among: fc.constantFrom(/./, /^(app|components|server)\/|^[^/]+$/),
  pick: fc.nat(),
  isBeforeFirstCommit: fc.boolean(),
});

async function oldProject(commit) {
  const folder = join(work, `project-${commit}`);
  await sh(`node ${await unpackRelease(commit)}/scripts/init/init.mjs ${folder} --with notes`);
  return folder;
}
const KINDS = {
  "a project": () => createProject([]),
  "a ZIP download": () => download(),
  "a clone": () => commit(download()),
  "a project of 1.0.0": () => oldProject("288a806"),
  "a project of 1.2.0": () => oldProject("8440d88"),
  "a ZIP download of 1.2.0": () => unpackRelease("8440d88"),
};

/** Makes one change, and notes in `mine` the bytes that must survive it. */
function apply(folder, paths, { kind, among, pick }, mine) {
  const candidates = paths.filter((path) => among.test(path));
  const path = candidates[pick % candidates.length];
  const file = join(folder, path);
  if (!existsSync(file)) return;
  const text = readFileSync(file, "latin1");
  const write = (to, content) => {
    mkdirSync(dirname(join(folder, to)), { recursive: true });
    writeFileSync(join(folder, to), content, "latin1");
    mine[to] = content;
  };
  if (kind === "add") write(join(dirname(path), `mine-${pick}.ts`), "// Mine\n");
  else if (kind === "move") write(join("moved", path), text);
  else if (kind !== "delete" && EDITS[kind](text) !== text) write(path, EDITS[kind](text));
  if (kind === "move" || kind === "delete") {
    rmSync(file);
    delete mine[path];
  }
}

test.each(Object.keys(KINDS))("in %s, no edit is lost, and 'up to date' is true", async (kind) => {
  const original = await KINDS[kind]();
  const folder = join(work, "property");
  async function copy() {
    await sh(`rm -rf ${folder} && cp -a "${original}" ${folder} && git init -q ${folder}`);
    return snapshot(folder);
  }
  // package.json is updated field by field, which update.test.ts in the CLI covers.
  const paths = Object.keys(await copy()).filter(
    (path) => !/^(package|next-mcp-starter)\.json$|^\.gitignore$/.test(path),
  );
  expect((await cli(NEXT, commit(folder), "--update")).code).toBe(0);
  const runtime = Object.entries(snapshot(folder)).filter(([path]) =>
    /^packages\/core\/|\.tgz$/.test(path),
  );
  expect(runtime.length).toBeGreaterThan(0);

  const codes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 4 }), async (changes) => {
      await copy();
      const mine = {};
      for (const isEarly of [true, false]) {
        for (const one of changes.filter(
          ({ isBeforeFirstCommit }) => isBeforeFirstCommit === isEarly,
        ))
          apply(folder, paths, one, mine);
        commit(folder);
      }
      const first = await cli(NEXT, folder, "--update");
      codes.add(first.code);
      expect(first.stdout).not.toContain("project is up to date");
      for (const [path, text] of Object.entries(mine))
        expect(readFileSync(join(folder, path), "latin1"), path).toBe(text);
      if (first.code !== 0) return void expect(git("status --porcelain", folder)).toEqual([]);

      // The second run says "up to date", so the project must have the whole new runtime and no old one.
      expect((await cli(NEXT, commit(folder), "--update")).stdout).toContain(
        "project is up to date",
      );
      const after = snapshot(folder);
      expect(after).toMatchObject({ ...Object.fromEntries(runtime), ...mine });
      expect(
        Object.keys(after).filter((path) => /(^|\/)lib\/.*\/identify\.ts$/.test(path)),
      ).toEqual([]);
    }),
    { seed: 33, numRuns: 25, endOnFailure: true },
  );
  expect(codes).toContain(0);
  if (kind !== "a project") expect(codes).toContain(3);
});
