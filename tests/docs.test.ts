// Every TypeScript example in the docs compiles, and every relative link resolves.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { put } from "./support/machine";
import { folderOf, node, ROOT } from "./support/production";

const PACKAGE = "@next-mcp-starter/core";
const FENCED = /^([ \t]*)(`{3,})(\w*).*\n([\s\S]*?)^[ \t]*\2[ \t]*$/gm;
/** Installed or generated. The package's docs and changelog are copies of those at the root. */
const NOT_SOURCE =
  /(^|\/)(node_modules|dist|\.(git|next|scratch|vercel|data))$|^packages\/core\/(docs|CHANGELOG\.md)$/;

/** The reader's own modules, which examples import. */
const STAND_INS = {
  "lib/shop.ts": `
    export declare function ordersOf(userId: string): Promise<string[]>;
    export declare function userOfToken(token: string): Promise<{ id: string } | undefined>;
    export declare function exportMonth(year: number, month: number, signal: AbortSignal): Promise<void>;`,
  "lib/redis.ts": 'export declare const redis: import("ioredis").Redis;',
  "lib/accounts.ts": "export declare function mustReconnect(callerId: string): Promise<boolean>;",
  "lib/database.ts": "export declare const database: unknown;",
  // Better Auth is not installed here, so its imports are untyped. .ci/tests/better-auth.test.ts
  // builds the same examples against the real packages.
  "better-auth.d.ts": `
    declare module "better-auth";
    declare module "better-auth/*";
    declare module "@better-auth/*";`,
};

function listFiles(folder = "") {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (NOT_SOURCE.test(path)) return [];
    return entry.isDirectory() ? listFiles(path) : [path];
  });
}

const files = listFiles();
const read = (path) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
const readAll = (pattern) =>
  Object.fromEntries(files.filter((path) => pattern.test(path)).map((path) => [path, read(path)]));
const lineAt = (text, index) => text.slice(0, index).split("\n").length;

/** A page's TypeScript blocks. A block's path is the one in its first comment, if it has one. */
function findBlocks(markdown) {
  return [...markdown.matchAll(FENCED)]
    .filter((match) => /^(tsx?|typescript)$/.test(match[3]))
    .map(({ 3: language, 4: code, index }) => ({
      code,
      line: lineAt(markdown, index),
      path: /^\s*\/\/ (\S+\.[cm]?tsx?)\n/.exec(code)?.[1],
      extension: language === "tsx" ? ".tsx" : ".ts",
    }));
}

/** The doc comments that have an `@example`, as Markdown on the same lines. The rest is blanked. */
function docCommentsOf(source) {
  return source
    .split(/(\/\*\*[\s\S]*?\*\/)/)
    .map((part) => {
      if (!part.startsWith("/**") || !/\s@example\b/.test(part)) return part.replace(/.+/g, "");
      const markdown = part.replace(/^[ \t]*\* ?/gm, "");
      expect(markdown, "An @example needs a fenced block").not.toMatch(/@example\b(?!.*\n+```)/);
      return markdown;
    })
    .join("");
}

/** Points each import at a block of the same page, or else at a stand-in or the template's file. */
function resolveImports({ code, path }, blocks, pageFolder) {
  return code.replace(/(?<=(?:from |import\(?\s*)["'])(?:@|\.\.?)\/[^"']+/g, (name) => {
    // A block that names no file has no neighbors.
    if (!path) return name;
    const target = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(path), name);
    const candidates = [`${target}.ts`, `${target}.tsx`, `${target}/index.ts`];
    const isOnPage = blocks.some((block) => candidates.includes(block.path));
    return isOnPage ? `#examples/${pageFolder}/${target}` : `@/${target}`;
  });
}

/** The package's entries resolve to their source. The deprecated `@/lib/mcp` does not resolve. */
function createTsconfig(written) {
  const entries = Object.entries(JSON.parse(read("packages/core/package.json")).exports)
    .filter(([name, { types }]) => types && !name.startsWith("./legacy"))
    .map(([name, { types }]) => [
      posix.join(PACKAGE, name),
      [join(ROOT, "packages/core", types.replace(/dist(.*)\.d\.ts$/, "src$1.ts"))],
    ]);
  const paths = {
    ...Object.fromEntries(entries),
    "@/*": ["./*", join(ROOT, "*")],
    "#examples/*": ["./*"],
  };
  return JSON.stringify({
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions: {
      paths,
      incremental: false,
      allowImportingTsExtensions: true,
      moduleDetection: "force",
    },
    include: [],
    files: written,
  });
}

/** Compiles the blocks of all pages in one run, and returns each error as `page:line: message`. */
async function findTypeErrors(pages) {
  const folder = folderOf(`docs-${crypto.randomUUID()}`);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, code] of Object.entries(STAND_INS)) put(join(folder, path), code);

  const origins = new Map();
  for (const [number, [page, markdown]] of Object.entries(pages).entries()) {
    const blocks = findBlocks(markdown);
    for (const block of blocks) {
      // If a page shows several versions of a file, imports get the first.
      const isFirst = block.path && blocks.find(({ path }) => path === block.path) === block;
      const name = isFirst
        ? block.path
        : `line-${block.line}${posix.extname(block.path ?? "") || block.extension}`;
      const file = `page-${number}/${name}`;
      put(join(folder, file), resolveImports(block, blocks, `page-${number}`));
      origins.set(file, { page, line: block.line });
    }
  }
  put(
    join(folder, "tsconfig.json"),
    createTsconfig([...Object.keys(STAND_INS), ...origins.keys()]),
  );

  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { code, stdout, stderr } = await node([tsc, "--pretty", "false"], { cwd: folder });
  if (code === 0) return [];
  return `${stdout}${stderr}`
    .trim()
    .split(/\n(?! )/)
    .map((error) =>
      error.replace(/^(.+?)\((\d+),\d+\)/, (place, file, line) => {
        const origin = origins.get(file);
        return origin ? `${origin.page}:${origin.line + Number(line)}` : place;
      }),
    );
}

const withoutBlocks = (markdown) => markdown.replace(FENCED, (block) => block.replace(/.+/g, ""));

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(markdown) {
  const anchors = new Set();
  for (const [, heading] of withoutBlocks(markdown).matchAll(/^#{1,6} +(.+)/gm)) {
    const slug = heading
      .replace(/\[(.*?)\]\(.*?\)/g, "$1")
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** A page's relative links and images, each with the path in this repository that it leads to. */
function findLinks(page, markdown) {
  const text = withoutBlocks(markdown).replace(/`[^`\n]*`/g, "code");
  // The CLI writes these templates to another place, and their links start from there.
  const location = page
    .replace("packages/cli/templates/project/", "")
    .replace("packages/cli/templates/app/server/", "server/mcp/");
  return [...text.matchAll(/(?:\]\(|^\[[^\]]+\]: +|\b(?:href|src)=")([^\s)"]+)/gm)]
    .filter(([, href]) => !/^([a-z][\w+.-]*:|\/\/)/i.test(href))
    .map(({ 1: href, index }) => {
      const [file, anchor] = href.split("#").map(decodeURIComponent);
      const path = (file ? posix.join(posix.dirname(location), file) : page)
        .replace(`node_modules/${PACKAGE}/`, "packages/core/")
        .replace(/^packages\/core\/(?=docs\b|CHANGELOG\.md)/, "");
      return { label: `${page}:${lineAt(text, index)}: ${href}`, path, anchor };
    });
}

function findBrokenLinks(pages) {
  const resolves = ({ path, anchor }) => {
    if (!path.endsWith(".md")) return !path.startsWith("..") && existsSync(join(ROOT, path));
    return path in pages && (!anchor || anchorsOf(pages[path]).has(anchor));
  };
  return Object.entries(pages)
    .flatMap(([page, markdown]) => findLinks(page, markdown))
    .filter((link) => !resolves(link))
    .map(({ label }) => label);
}

const fence = (...lines) => ["```ts", ...lines, "```", ""].join("\n");

describe("TypeScript examples", () => {
  test("those in the Markdown pages compile", async () => {
    const pages = readAll(/^(README|CONTRIBUTING|AGENTS|docs\/[^/]+|packages\/[^/]+\/README)\.md$/);
    expect(findBlocks(pages["docs/tools.md"])).not.toEqual([]);
    expect(await findTypeErrors(pages)).toEqual([]);
  });

  test("those in the package's doc comments compile", async () => {
    const sources = Object.entries(readAll(/^packages\/core\/src\/(?!.*\.test\.).*\.tsx?$/));
    const pages = Object.fromEntries(sources.map(([path, text]) => [path, docCommentsOf(text)]));
    expect(Object.values(pages).flatMap(findBlocks)).not.toEqual([]);
    expect(await findTypeErrors(pages)).toEqual([]);
  });

  test("a wrong type, a missing import or a deprecated import is reported at its line", async () => {
    const errors = await findTypeErrors({
      "a.md":
        fence("// server/one.ts", "export const one = 1;") +
        fence("// server/two.ts", 'import { one } from "./one";', "one.trim();"),
      "b.md": fence("// server/two.ts", 'export { one } from "./one";'),
      "c.md": fence('export { defineTool } from "@/lib/mcp";'),
      "d.md": fence(`import { defineTool } from "${PACKAGE}";`, 'defineTool({ name: "a" });'),
      "e.ts": docCommentsOf("\n/**\n * @example\n * ```ts\n * (text) => text;\n * ```\n */"),
    });
    expect(errors.map((error) => error.split(": ")[0])).toEqual([
      "a.md:8",
      "b.md:3",
      "c.md:2",
      "d.md:3",
      "e.ts:5",
    ]);
  });
});

describe("links", () => {
  test("every relative link and anchor resolves", () => {
    expect(findBrokenLinks(readAll(/\.md$/))).toEqual([]);
  });

  test("the manual links only to files that ship in the package", () => {
    const outside = Object.entries(readAll(/^docs\/.*\.md$/))
      .flatMap(([page, markdown]) => findLinks(page, markdown))
      .filter(({ path }) => !/^(docs\/|CHANGELOG\.md$)/.test(path));
    expect(outside.map(({ label }) => label)).toEqual([]);
  });

  test("a missing page, anchor or image is reported, but not a link inside code", () => {
    const broken = findBrokenLinks({
      "docs/a.md": [
        "[good](b.md#the-api-key) [repeated](b.md#the-api-key-1) `[code](none.md)`",
        "[page](none.md) [anchor](b.md#comment) [own](#none) ![image](none.png)",
      ].join("\n"),
      "docs/b.md": "# The `API` key\n## The API key?\n```sh\n# comment\n[code](none.md)\n```",
    });
    expect(broken).toEqual([
      "docs/a.md:2: none.md",
      "docs/a.md:2: b.md#comment",
      "docs/a.md:2: #none",
      "docs/a.md:2: none.png",
    ]);
  });
});

describe("troubleshooting", () => {
  /** These messages come from MCP clients and Node.js, so they are not in our source. */
  const FROM_OTHER_SOFTWARE = [
    "Unexpected token '<'",
    "Protected resource … does not match",
    "spawn npx ENOENT",
    "… is not valid JSON",
  ];
  const messages = (read("docs/troubleshooting.md").match(/^### .*/gm) ?? []).flatMap((heading) =>
    [...heading.matchAll(/`(.+?)`/g)].map((match) => match[1]),
  );
  // Comments are left out, because one may still quote a message that has changed.
  const sources = Object.values(readAll(/^packages\/core\/src\/(?!.*\.test\.).*\.tsx?$/)).map(
    (source) => source.replace(/^\s*(\/\/|\/?\*).*/gm, ""),
  );
  /** Whether one line of code has all of a message's fixed fragments, in order. */
  function isInSource(message) {
    const fragments = message.split("…").map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
    const pattern = new RegExp(
      fragments
        .map((text) => text.trim())
        .filter(Boolean)
        .join(".*"),
    );
    return sources.some((source) => pattern.test(source));
  }

  test("each message in a heading is in the source", () => {
    const ours = messages.filter((message) => !FROM_OTHER_SOFTWARE.includes(message));
    expect(ours).not.toEqual([]);
    expect(ours.filter((message) => !isInSource(message))).toEqual([]);
  });

  test("each exempt message is still a heading", () => {
    expect(messages).toEqual(expect.arrayContaining(FROM_OTHER_SOFTWARE));
  });

  test("a message with one outdated fragment is not found", () => {
    expect(isInSource("Over the limit of … messages an hour")).toBe(false);
  });
});
