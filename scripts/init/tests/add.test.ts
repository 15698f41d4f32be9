import { expect } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import {
  change,
  commit,
  copyOfTemplate,
  expectRefusal,
  git,
  has,
  init,
  maker,
  read,
  test,
} from "./support";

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
    "@/lib/mcp/http",
    "@/server/mcp",
  ],
  ["", '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }', "~/lib/mcp/http", "~/server/mcp"],
  [
    "src/",
    '{ "compilerOptions": { "baseUrl": "src", "paths": { "#*": ["*"] } } }',
    "#lib/mcp/http",
    "#server/mcp",
  ],
  [
    "src/",
    '{ "compilerOptions": { "paths": { "@ui/*": ["./src/ui/*"] } } }',
    "../../../lib/mcp/http",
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
      git("ls-files --others", folder).filter((path) => !path.startsWith(`${root}lib/mcp/`)),
    ).toEqual(
      [
        `${root}app/.well-known/oauth-protected-resource/[[...resource]]/route.ts`,
        `${root}app/api/mcp/route.ts`,
        "next-mcp-starter.json",
        ...["README.md", "index.ts", "tools/echo.ts"].map((path) => `${root}server/mcp/${path}`),
      ].sort(),
    );
  },
);

test("it adds only the packages that are needed, and leaves the app's versions and tabs alone", async () => {
  const folder = app({ "package.json": manifest({ zod: "3.25.76" }) });
  await init(folder, "--add", "--path", "tools/");
  const { dependencies, devDependencies } = JSON.parse(read(folder, "package.json"));
  expect([Object.keys(dependencies).join(" "), dependencies.zod, devDependencies]).toEqual([
    "@modelcontextprotocol/server fastest-levenshtein ioredis jose mcp-handler next rate-limiter-flexible zod",
    "3.25.76",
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
    "through src/middleware.ts",
    "In next.config.mjs",
    "./src/lib/mcp/view/config.mjs",
    "MCP_API_KEY",
    ".data",
    "src/server/mcp/store/index.ts",
  ]) {
    expect(stdout).toContain(words);
  }
  expect(git("status --porcelain", folder)).toEqual([""]);
});

test.each([
  [{ "lib/mcp/client.ts": "" }, /lib\/mcp\/client\.ts is in the way/],
  [{ "server/mcp.ts": "" }, /server\/mcp\.ts is in the way/],
  [{ "app/(api)/api/mcp/route.js": "" }, /route\.js is in the way/],
  [{ "pages/api/mcp.ts": "" }, /pages\/api\/mcp\.ts is in the way/],
  [
    { "app/api/[transport]/route.ts": 'import "mcp-handler";' },
    /\[transport\]\/route\.ts is in the way/,
  ],
  [
    { "app/.well-known/oauth-protected-resource/route.ts": "" },
    /oauth-protected-resource\/route\.ts is in the way/,
  ],
  [{ app: null, "pages/index.tsx": "" }, /no App Router/],
  [{ "tsconfig.json": null }, /no tsconfig\.json/],
  [{ "next.config.ts": "export default { output: 'export' }" }, /static export/],
  [{ "next.config.js": 'module.exports = { basePath: "/shop" }' }, /basePath/],
  [{ "package.json": Buffer.from(manifest({ é: "1" }), "latin1") }, /not UTF-8/],
  [{ "package.json": "{}" }, /no Next app/],
  [{ "package.json": manifest({ next: "^14.2.0" }) }, /next 14\.2\.0, and needs 15/],
  [{ "package.json": manifest({ zod: "~3.24.1" }) }, /zod 3\.24\.1, and needs 3\.25/],
  [{ "package.json": manifest({ zod: "^3.25.0" }) }, /needs 4\.2 or later for views/],
  [{ "next-mcp-starter.json": "{}" }, /Use --update/],
])("it refuses app %#", async (changes, cause) => {
  const folder = app(changes);
  await expectRefusal(folder, () => init(folder, "--add", "--with", "views"), cause);
});

test("it refuses uncommitted work", async () => {
  const folder = change(app(), { "app/page.tsx": "// Unsaved" });
  await expectRefusal(folder, () => init(folder, "--add"), /uncommitted/);
});

test("the app takes an update and a recipe later, and keeps its own versions", async () => {
  const zod = JSON.parse(read(".", "package.json")).dependencies.zod;
  const folder = app({ "package.json": manifest({ zod }) }, "src/");
  await init(folder, "--add");
  commit(folder, { "src/lib/mcp/text.ts": (text) => `// Theirs\n${text}` });
  const newer = copyOfTemplate({
    "lib/mcp/text.ts": (text) => `${text}// Fixed\n`,
    "package.json": (text) => text.replace(/"(zod|jose)": ".*"/g, '"$1": "^99.0.0"'),
  });
  expect((await maker(newer)(folder, "--update", "--with", "skills")).code).toBe(0);
  expect(read(folder, "src/lib/mcp/text.ts")).toMatch(/^\/\/ Theirs.*\/\/ Fixed\n$/s);
  expect(JSON.parse(read(folder, "package.json")).dependencies).toMatchObject({
    zod,
    jose: "^99.0.0",
  });
  expect(read(folder, "src/server/mcp/index.ts")).toContain("extensions: [skills]");
  expect(read(folder, "src/server/mcp/skills/index.ts")).toContain(
    '"src/server/mcp/skills/library"',
  );
});
