// `--update`, on released projects and apps that their owners have worked on.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test as anyTest, expect, onTestFinished } from "vitest";
import { KEY, postInit, toolCall } from "@/tests/support/app";
import { ROOT } from "@/tests/support/production";
import { listing, makeApp, run } from "./apps";
import { change, commit, read, serve, sh, sources, work } from "./support";

const SOURCES = await sources();
// A clone from the Deploy button has none of the template's history.
const hasHistory = await sh("git cat-file -e 288a806", ROOT).then(
  () => true,
  () => false,
);
const test = anyTest.runIf(hasHistory);
for (const id of hasHistory ? ["288a806", "e014795"] : [])
  await sh(`mkdir ${id} && git -C "${ROOT}" archive ${id} | tar -x -C ${id}`);

const OWNERS_WORK = {
  "lib/shout.ts":
    'import { kebabCase } from "change-case";\n\nexport const shout = (text: string): string => kebabCase(text).toUpperCase();\n',
  "server/tools/yell.ts": `import { z } from "zod";
    import { defineTool } from "@next-mcp-starter/core";
    import { shout } from "@/lib/shout";
    import { clip } from "@/lib/text";
    export const yell = defineTool({
      name: "yell", description: "Yell.", inputSchema: { text: z.string() }, handler: ({ text }) => clip(shout(text)),
    });`,
  "server/index.ts": (list) =>
    `import { yell } from "./tools/yell";\n${list.replace("    echo,", "$&\n    yell,")}`,
  "app/guards.ts": (list) =>
    list.replace("import type { Guard }", "import { type Guard, refuse }").replace(
      "  checkScopes,\n]",
      `  checkScopes,
      (context) => context.headers.has("x-banned") ? refuse(context, { status: 403, code: "banned", message: "Banned." }) : undefined,
      ]`,
    ),
  "app/page.tsx": (page) =>
    page.replace("</main>", "  <footer>Made by the owner</footer>\n    </main>"),
};

async function open(folder, path = "/mcp") {
  const server = await serve(folder, { MCP_API_KEY: KEY });
  const post = (name, args, headers) =>
    fetch(server.origin + path, postInit(toolCall(name, args), { "x-api-key": KEY, ...headers }));
  return { ...server, post, call: async (...args) => (await (await post(...args)).json()).result };
}

async function storeNote(folder, path = undefined) {
  await sh("npm run build", folder);
  const old = await open(folder, path);
  await old.call("save_note", { text: "Stored before" });
  await old.stop();
}

/** Updates, runs `checks`, and sees that a second run has nothing to do. */
async function update(folder, source, checks) {
  await commit(folder);
  const command = `npx -y -p ${source} next-mcp-starter --update`;
  expect(await sh(command, folder)).toMatch(/Security, in 1\.2\.0.*To check it: npm install && /s);
  await run(folder, `npm install && ${checks}`);
  await commit(folder);
  expect(await sh(`${command} --check`, folder)).toMatch(/up to date, on release [\d.]+\n$/);
}

function folderFor(name) {
  onTestFinished(() => rmSync(join(work, name), { recursive: true }));
  return join(work, name);
}

const PRETTIER = "npx -y prettier@3 --log-level=warn --single-quote --no-semi --use-tabs --write .";
const STORED = [{ text: "Stored before" }];

test("a project of 288a806 with its owner's work in it, which Prettier has been over", async () => {
  const folder = folderFor("formatted");
  await sh(`node 288a806/scripts/init/init.mjs ${folder} --blank --with notes`);
  // An edit of theirs that is also formatted, in a file that we changed, would be a clash.
  const { "app/page.tsx": _page, ...edits } = OWNERS_WORK;
  await sh(`npm install change-case@5 && ${PRETTIER}`, change(folder, edits));
  await storeNote(folder);
  const list = read(folder, "server/index.ts");
  await update(folder, SOURCES.git, "npm run typecheck && npm test && npm run build");
  const { post, call } = await open(folder);
  expect((await call("yell", { text: "hello there" })).content[0].text).toBe("HELLO-THERE");
  expect((await post("yell", { text: "" }, { "x-banned": "1" })).status).toBe(403);
  expect((await call("find_notes", {})).structuredContent.notes).toMatchObject(STORED);
  expect(read(folder, "server/index.ts")).toBe(list);
  expect(read(folder, "server/notes/index.ts")).toBe(read(ROOT, "recipes/notes/index.ts"));
  await sh(`cp -r ${SOURCES.clone}/lib/mcp ours && ${PRETTIER} && diff -r lib/mcp ours`, folder);
});

test("a project of e014795 that was moved into src/", async () => {
  const folder = folderFor("moved");
  await sh(`node e014795/scripts/init/init.mjs ${folder}`);
  await commit(folder);
  await sh("mkdir src && git mv app lib server components proxy.ts instrumentation.ts src", folder);
  change(folder, {
    "tsconfig.json": (text) =>
      text.replace('["./*"]', '["./src/*", "./*"]').replaceAll('"./lib', '"./src/lib'),
    "next.config.ts": (text) => text.replace("./lib", "./src/lib"),
    "src/app/page.tsx": OWNERS_WORK["app/page.tsx"],
  });
  await update(folder, SOURCES.tarball, "npm run typecheck && npm run build");
  const { origin, call } = await open(folder);
  expect((await call("world_clock", { zones: ["Tokyo"] })).structuredContent.zones).toHaveLength(1);
  expect(await (await fetch(origin)).text()).toContain("Made by the owner");
  await sh(
    `diff -r src/lib/mcp ${SOURCES.clone}/lib/mcp && test ! -e lib && test ! -e components`,
    folder,
  );
});

test("an app of e014795 with notes, jobs and zod 3.25 moves to the package", async () => {
  const app = await makeApp("old-app", {
    manager: "npm",
    next: "^16",
    packages: { zod: "3.25.76" },
  });
  await run(
    app,
    `node ${work}/e014795/scripts/init/init.mjs --add --with notes,jobs && npm install`,
  );
  change(app, {
    "server/mcp/tools/count.ts": `import { z } from "zod/v4";
      import { clip } from "@next-mcp-starter/core";
      import { defineJob } from "../jobs";
      export const count = defineJob({
        name: "count", inputSchema: { to: z.int().min(1).describe("How far.") }, handler: ({ to }) => clip("#".repeat(to)),
      });`,
    "server/mcp/index.ts": listing("count", "./tools/count"),
  });
  await storeNote(app, "/api/mcp");
  await update(app, SOURCES.git, "npm run typecheck && npm run build");
  const { call, origin } = await open(app, "/api/mcp");
  expect((await call("find_notes", {})).structuredContent.notes).toMatchObject(STORED);
  expect((await call("count", { to: "3" })).content[0].text).toBe("###");
  const list = postInit({ jsonrpc: "2.0", id: 1, method: "tools/list" }, { "x-api-key": KEY });
  const { tools } = (await (await fetch(`${origin}/api/mcp`, list)).json()).result;
  expect(tools.find(({ name }) => name === "count").inputSchema.properties.to).toEqual({
    type: "integer",
    minimum: 1,
    description: "How far.",
  });
});
