import { existsSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { filesIn } from "./support/production";

const sources = new Map(
  ["app", "components", "lib/mcp", "recipes", "scripts", "server"].flatMap((folder) =>
    Object.entries(filesIn(folder))
      .filter(([path]) => /\.(tsx?|mjs)$/.test(path) && !path.startsWith("init/tests/"))
      .map(([path, text]) => [`${folder}/${path}`, String(text)]),
  ),
);

/** What a file imports from this project, types included: as it is written, and as a path. */
function importsOf(path) {
  return [...sources.get(path).matchAll(/(?:from |import\(|import )"((?:\.|@\/).*?)"/g)].map(
    ([, name]) => {
      const base = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(path), name);
      const file = ["", ".ts", ".tsx", "/index.ts"]
        .map((end) => base + end)
        .find((one) => sources.has(one));
      return { name, file: file ?? base };
    },
  );
}

const edges = (from) =>
  [...sources.keys()]
    .filter((path) => from.test(path))
    .flatMap((path) => importsOf(path).map((to) => ({ path, ...to })));

test("lib/mcp imports nothing from outside itself, and needs no alias", () => {
  const all = edges(/^lib\/mcp\//);
  expect(all.length).toBeGreaterThan(100);
  expect(
    all.filter(({ name, file }) => name.startsWith("@") || !file.startsWith("lib/mcp/")),
  ).toEqual([]);
});

test("server and components import nothing from app or scripts", () => {
  const all = edges(/^(server|components|recipes)\/(?!.*\.test\.)/);
  expect(all.filter(({ file }) => /^(app|scripts)\//.test(file))).toEqual([]);
});

// A clone that has taken an update has a record, and its owner's files may keep their old imports.
test.skipIf(existsSync("next-mcp-starter.json"))(
  "what an owner edits imports only the three public entries",
  () => {
    const theirs = /^(server|recipes|scripts\/init\/overlay)\/|^app\/(guards|mcp\/route)\.ts$/;
    const names = edges(theirs)
      .filter(({ file }) => /^lib\//.test(file))
      .map(({ name }) => name);
    expect([...new Set(names)].sort()).toEqual(["@/lib/mcp", "@/lib/mcp/http", "@/lib/mcp/view"]);
  },
);

test("no files import each other in a circle", () => {
  const clear = new Set();
  function visit(path, trail) {
    expect(trail, `a circle through ${path}`).not.toContain(path);
    if (clear.has(path) || !sources.has(path)) return;
    for (const { file } of importsOf(path)) visit(file, [...trail, path]);
    clear.add(path);
  }
  for (const path of sources.keys()) if (!path.includes(".test.")) visit(path, []);
  expect(clear.size).toBeGreaterThan(100);
});
