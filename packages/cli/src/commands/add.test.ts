import { expect, test } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import {
  CURRENT,
  change,
  cli,
  commit,
  expectNoWrite,
  git,
  has,
  NEXT,
  read,
} from "../../test/support.ts";

const init = (...args) => cli(CURRENT, ...args);
const steps = async (changes, ...flags) =>
  (await init(app(changes), "--add", "--dry-run", ...flags)).stdout;

const manifest = (dependencies) =>
  JSON.stringify(
    { name: "@acme/Shop", dependencies: { next: "16.0.0", ...dependencies } },
    null,
    "\t",
  );

function app(changes = {}, root = "") {
  const folder = change(tempFolder(), {
    "package.json": manifest(),
    "tsconfig.json": "{}",
    [`${root}app/page.tsx`]: "",
    [`${root}lib/env.ts`]: "// Theirs",
    [`${root}server/index.ts`]: "// Theirs",
  });
  git("init -q", folder);
  return commit(folder, changes);
}

test.each([
  [
    "src/",
    '{ // A comment\n"compilerOptions": { "paths": { "@/*": ["./src/*"], } } }',
    "@/server/mcp",
  ],
  ["", '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }', "~/server/mcp"],
  ["src/", '{ "compilerOptions": { "baseUrl": "src", "paths": { "#*": ["*"] } } }', "#server/mcp"],
  [
    "src/",
    '{ "compilerOptions": { "paths": { "@ui/*": ["./src/ui/*"] } } }',
    "../../../server/mcp",
  ],
])(
  "layout %# gets its own form of import, and none of its source changes",
  async (root, tsconfig, ...imports) => {
    const folder = app({ "tsconfig.json": tsconfig }, root);
    expect((await init(folder, "--add")).code).toBe(0);
    for (const name of imports)
      expect(read(folder, `${root}app/api/mcp/route.ts`)).toContain(`from "${name}"`);
    expect(git("diff --name-only", folder)).toEqual(["package.json"]);
    expect(
      git("ls-files --others", folder).map((path) =>
        path.replace(/(?<=^vendor\/).*tgz$/, "core.tgz"),
      ),
    ).toEqual(
      [
        `${root}app/.well-known/oauth-protected-resource/[[...resource]]/route.ts`,
        `${root}app/api/mcp/route.ts`,
        "next-mcp-starter.json",
        "vendor/core.tgz",
        "vendor/.gitignore",
        ...["README.md", "index.ts", "tools/echo.ts"].map((path) => `${root}server/mcp/${path}`),
      ].sort(),
    );
  },
);

test("it adds only the packages that are needed, and leaves the app's versions and tabs alone", async () => {
  const folder = app({ "package.json": manifest({ zod: "3.24.1" }) });
  await init(folder, "--add", "--path", "tools/");
  const { dependencies, devDependencies } = JSON.parse(read(folder, "package.json"));
  expect([Object.keys(dependencies).join(" "), dependencies.zod, devDependencies]).toEqual([
    "@next-mcp-starter/core next zod",
    "3.24.1",
    undefined,
  ]);
  expect(read(folder, "package.json")).toContain('\n\t"name"');
  expect(read(folder, "server/mcp/index.ts")).toMatch(/name: "shop",.*path: "\/tools",/s);
  expect(has(folder, "app/tools/route.ts")).toBe(true);
});

test.each([
  ["pnpm-lock.yaml", "pnpm install"],
  ["yarn.lock", "yarn install"],
  ["bun.lock", "bun install"],
])("with %s, --dry-run writes nothing, and fits the steps to the app", async (lock, install) => {
  const folder = app(
    { [lock]: "", "src/middleware.ts": "", "next.config.mjs": '// output: "export"' },
    "src/",
  );
  const { stdout } = await init(folder, "--add", "--with", "views,notes,skills", "--dry-run");
  for (const words of [
    install,
    "If src/middleware.ts",
    "In next.config.mjs",
    "@next-mcp-starter/core/view/config",
    "MCP_API_KEY",
    ".data",
    "src/server/mcp/notes/index.ts",
  ]) {
    expect(stdout).toContain(words);
  }
  expect(git("status --porcelain", folder)).toEqual([]);
});

test.each([
  [{ "lib/mcp/client.ts": "" }, "app/api/mcp/route.ts"],
  [{ "server/mcp.ts": "" }, "server/mcp-2/index.ts"],
  [{ "app/(api)/api/mcp/route.js": "" }, "app/api/mcp-2/route.ts"],
  [{ "pages/api/mcp.ts": "" }, "app/api/mcp-2/route.ts"],
  [{ "app/api/[transport]/route.ts": 'import "mcp-handler";' }, "app/api/mcp-2/route.ts"],
  [
    { "app/.well-known/oauth-protected-resource/route.ts": "" },
    "app/.well-known/oauth-protected-resource/api/mcp/route.ts",
  ],
  [{ ".gitignore": "vendor" }, "git add -f vendor/"],
  [{ Dockerfile: "", "Dockerfile.bun": "" }, "In Dockerfile and Dockerfile.bun"],
  [{ "package.json": manifest({ oxfmt: "1.0.0" }) }, "npx --no -- oxfmt app/"],
  [
    { "next.config.js": 'module.exports = { output: process.env.EXPORT ? "export" : undefined }' },
    'can set output to "export"',
  ],
  [
    { "next.config.js": 'const output = process.env.EXPORT ? "export" : undefined;' },
    'can set output to "export"',
  ],
  [
    { "next.config.js": "module.exports = { basePath: process.env.BASE_PATH }" },
    "can set a basePath",
  ],
  [
    { "proxy.ts": 'import { clerkMiddleware } from "@clerk/nextjs/server";' },
    "Clerk's auth() throws",
  ],
])("it fits its files and steps to %j", async (changes, printed) => {
  expect(await steps(changes)).toContain(printed);
});

test.each([
  ['"/dashboard/:path*"', undefined],
  ['["/", /* [ */ "/((?!api|_next|.*\\\\..*).*)"]', undefined],
  ['["/((?!api|_next).*)"]', /Only if you turn on OAuth.*replace "\/\(\(\?!api/s],
  ['[{ source: "/api/:path*" }]', /^(?!.*Only if).*replace "\/api\/:path\*"/s],
  ["MATCHER", /as this matcher does/],
])("the matcher %s gets a step only if it may be needed", async (matcher, step) => {
  const printed = await steps({ "proxy.ts": `export const config = { matcher: ${matcher} };` });
  if (step) expect(printed).toMatch(step);
  else expect(printed).not.toContain("proxy.ts");
});

test("all that is in the way is listed at once, with a command that passes", async () => {
  const folder = app({
    "app/mcp/route.ts": "",
    "tsconfig.json": '{ "compilerOptions": { "target": "es5" } }',
  });
  const { code, stderr } = await init(
    folder,
    "--add",
    "--path",
    "mcp",
    "--with",
    "api,skills,notes",
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/already serves \/mcp.*extra api.*ES2017/s),
  ]);
  const [, flags] = /This would work: next-mcp-starter (.*)/.exec(stderr);
  expect(flags).toBe("--add --path /mcp-2 --with notes");
  expect((await init(folder, ...flags.split(" "), "--dry-run")).code).toBe(0);
});

test.each([
  [{ app: null, "pages/index.tsx": "" }, /no App Router/],
  [{ "tsconfig.json": null }, /no tsconfig\.json/],
  [{ "next.config.ts": "export default { output: 'export' }" }, /static export/],
  [{ "next.config.js": 'module.exports = { basePath: "/shop" }' }, /basePath/],
  [{ "package.json": Buffer.from(manifest({ é: "1" }), "latin1") }, /not UTF-8/],
  [{ "package.json": "{}" }, /not a Next app/],
  [{ "package.json": manifest({ next: "^14.2.0" }) }, /next \^14\.2\.0, and needs 15/],
  [{ "next-mcp-starter.json": "{}" }, /Use --update/],
])("it refuses app %#", async (changes, cause) => {
  const folder = app(changes);
  await expectNoWrite(folder, () => init(folder, "--add", "--with", "views"), 1, cause);
});

test("it refuses uncommitted work", async () => {
  const folder = change(app(), { "app/page.tsx": "// Unsaved" });
  await expectNoWrite(folder, () => init(folder, "--add"), 1, /uncommitted/);
});

test("a CommonJS next.config gets CommonJS lines", async () => {
  expect(await steps({ "next.config.js": "module.exports = {};" }, "--with", "views")).toMatch(
    /withViews \} = require\(.*module\.exports = withViews/s,
  );
});

test("the tarball is committed even where .gitignore has *.tgz", async () => {
  const folder = app({ ".gitignore": "*.tgz" });
  await init(folder, "--add");
  expect(git("ls-files vendor/*.tgz", commit(folder))).toEqual([CURRENT.tarball.path]);
});

test("the app takes a new tarball and a recipe later, and keeps a file that equals the template's", async () => {
  const folder = app({ LICENSE: String(CURRENT.files.get("LICENSE")) }, "src/");
  await init(folder, "--add");
  expect((await cli(NEXT, commit(folder), "--update", "--with", "skills,jobs")).code).toBe(0);
  expect(git("ls-files vendor/*.tgz", commit(folder))).toEqual([NEXT.tarball.path]);
  expect(read(folder, "package.json")).toContain(NEXT.tarball.path);
  expect(has(folder, "LICENSE")).toBe(true);
  expect(read(folder, "src/server/mcp/index.ts")).toMatch(
    /core\/jobs".*extensions: \[skills, jobsExtension\]/s,
  );
  expect(read(folder, "src/server/mcp/skills/index.ts")).toContain(
    '"src/server/mcp/skills/library"',
  );
  expect((await cli(NEXT, folder, "--update")).stdout).toContain("up to date");
});
