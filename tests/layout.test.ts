// Imports run one way: from app and scripts, to server and components, to the package's entries.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { filesIn } from "./support/production";

const CORE = "@next-mcp-starter/core";
const SOURCE = "packages/core/src";
const ENTRIES = Object.keys(JSON.parse(readFileSync("packages/core/package.json", "utf8")).exports)
  .filter((entry) => !entry.includes("legacy"))
  .map((entry) => posix.join(CORE, entry));

const sources = new Map([
  ...["app", "components", "recipes", "scripts", "server", SOURCE].flatMap((folder) =>
    Object.entries(filesIn(folder))
      .filter(([path]) => /\.(tsx?|mjs)$/.test(path))
      .map(([path, text]) => [`${folder}/${path}`, String(text)]),
  ),
  ...["instrumentation.ts", "next.config.ts", "proxy.ts"].map((path) => [
    path,
    readFileSync(path, "utf8"),
  ]),
]);

/** Every import, including those of types. `file` is set if it names a path in this repository. */
const imports = [...sources].flatMap(([path, text]) => {
  const code = text.replace(/^\s*(\/\/|\/?\*).*/gm, "");
  return [...code.matchAll(/(?:from |import\(|import )"(.*?)"/g)].map(([, name]) => ({
    path,
    name,
    file: resolve(path, name),
  }));
});

function resolve(importer, name) {
  if (!/^(\.|@\/)/.test(name)) return undefined;
  const base = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(importer), name);
  const candidates = ["", ".ts", ".tsx", "/index.ts"].map((ending) => base + ending);
  return candidates.find((candidate) => sources.has(candidate)) ?? base;
}

const isTest = (path) => path.includes(".test.");
const inPackage = imports.filter(({ path }) => path.startsWith(SOURCE) && !isTest(path));
const inRoot = imports.filter(({ path }) => !path.startsWith(SOURCE));

test("the package imports nothing from the root, and needs no alias", () => {
  const local = inPackage.filter(({ file }) => file);
  expect(local.length).toBeGreaterThan(100);
  expect(
    local.filter(({ name, file }) => name.startsWith("@/") || !file.startsWith(`${SOURCE}/`)),
  ).toEqual([]);
});

test("no current code of the package imports the legacy folder", () => {
  const current = inPackage.filter(({ path }) => !path.startsWith(`${SOURCE}/legacy/`));
  expect(current.filter(({ name }) => /\blegacy\b/.test(name))).toEqual([]);
});

test("server, components and recipes import nothing from app or scripts", () => {
  const lower = inRoot.filter(({ path }) => /^(server|components|recipes)\//.test(path));
  expect(lower.length).toBeGreaterThan(100);
  expect(lower.filter(({ file = "" }) => /^(app|scripts)\//.test(file))).toEqual([]);
});

test("the root imports the package only through its public entries", () => {
  const ofPackage = inRoot.filter(
    ({ name, file = "" }) => name.startsWith(CORE) || /^(lib|packages\/core)\//.test(file),
  );
  expect(ofPackage.length).toBeGreaterThan(20);
  expect(ofPackage.filter(({ name }) => !ENTRIES.includes(name))).toEqual([]);
});

test("the root imports no component through the legacy alias", () => {
  const components = inRoot.filter(({ name }) => name.startsWith("@/components/"));
  expect(components.filter(({ file }) => !sources.has(file))).toEqual([]);
});

test("the tests that are copied into projects import only the helpers that projects have", () => {
  const helpers = inRoot.filter(({ file }) => file?.startsWith("tests/"));
  expect(helpers.length).toBeGreaterThan(10);
  expect(helpers.filter(({ file }) => !/^tests\/support\/(call|route|hosts)$/.test(file))).toEqual(
    [],
  );
});

test("there are no import cycles", () => {
  const checked = new Set();
  function visit(path, trail) {
    expect(trail, `a cycle through ${path}`).not.toContain(path);
    if (checked.has(path) || !sources.has(path)) return;
    for (const { file } of imports.filter((one) => one.path === path))
      visit(file, [...trail, path]);
    checked.add(path);
  }
  for (const path of sources.keys()) if (!isTest(path)) visit(path, []);
  expect(checked.size).toBeGreaterThan(100);
});
