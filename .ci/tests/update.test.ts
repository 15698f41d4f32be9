// `--update`, on released projects, clones and apps that their users have worked on.
import { expect, test } from "vitest";
import { KEY, postInit, rpc, toolCall } from "@/tests/support/app";
import { listing, makeApp, run } from "./apps";
import {
  change,
  cliFrom,
  commit,
  folderFor,
  read,
  SOURCES,
  serve,
  sh,
  unpackRelease,
} from "./support";

const UPDATE = `${cliFrom(SOURCES.cli)} --update`;
const STORED = [{ text: "Stored before" }];

const USERS_WORK = {
  "lib/shout.ts": "export const shout = (text: string): string => text.toUpperCase();\n",
  "server/tools/yell.ts": `import { z } from "zod";
    import { defineTool, ToolError } from "@/lib/mcp";
    import { shout } from "@/lib/shout";
    import { clip } from "@/lib/text";
    export const yell = defineTool({
      name: "yell", description: "Yell.", inputSchema: { text: z.string() },
      handler({ text }) {
        if (!text) throw new ToolError("Say something.");
        return clip(shout(text));
      },
    });`,
  "server/index.ts": listing("yell", "./tools/yell"),
  "app/guards.ts": (list) =>
    `import { refuse } from "@/lib/http/context";\n${list}
    guards.push((context) => context.headers.has("x-banned") ? refuse(context, { status: 403, code: "banned", message: "Banned." }) : undefined);`,
  "app/page.tsx": (page) =>
    page.replace("</main>", "  <footer>Made by the user</footer>\n    </main>"),
  "components/section.tsx": (section) => section.replace("text-2xl", "text-3xl"),
};

async function open(folder, path = "/mcp") {
  const server = await serve(folder, { MCP_API_KEY: KEY });
  const send = (body, headers) =>
    fetch(server.origin + path, postInit(body, { "x-api-key": KEY, ...headers }));
  return {
    ...server,
    send,
    call: async (...args) => (await (await send(toolCall(...args))).json()).result,
  };
}

async function storeNote(folder, path = undefined) {
  await sh("npm run build", folder);
  const old = await open(folder, path);
  await old.call("save_note", { text: "Stored before" });
  await old.stop();
}

/** Updates, runs `checks`, and confirms that a second run has nothing to do. */
async function update(folder, checks, flags = "") {
  await commit(folder);
  expect(await sh(`${UPDATE} ${flags}`, folder)).toMatch(
    /Security, in 1\.3\.0.*To check it: npm install && /s,
  );
  await run(folder, `npm install && ${checks}`);
  await commit(folder);
  expect(await sh(UPDATE, folder)).toContain("up to date");
}

/** No file outside the package may hold the runtime's code. */
async function expectNoRuntime(folder) {
  expect(
    await sh(
      'git grep -lE "timingSafeEqual|class ToolError|function defineTool|writeOnce" || true',
      folder,
    ),
  ).toBe("");
}

async function expectUsersWork(folder) {
  const { origin, send, call } = await open(folder);
  expect((await call("yell", { text: "hello" })).content[0].text).toBe("HELLO");
  expect((await call("yell", { text: "" })).content[0].text).toBe("Say something.");
  expect((await send(rpc("ping"), { "x-banned": "1" })).status).toBe(403);
  expect((await call("find_notes", {})).structuredContent.notes).toMatchObject(STORED);
  expect(await (await fetch(origin)).text()).toMatch(/text-3xl.*Made by the user/s);
  await expectNoRuntime(folder);
}

async function oldProject(id, flags) {
  const folder = folderFor(`project-${id}`);
  await sh(`node ${await unpackRelease(id)}/scripts/init/init.mjs ${folder} ${flags}`);
  await sh("npm ci", folder);
  return folder;
}

test.each([
  ["288a806", "--with notes"],
  ["e014795", "--blank --with notes,jobs,api"],
  ["8440d88", "--blank --with notes,jobs,skills"],
])("a project of %s (%s) keeps its tool, guard, page and note", async (id, flags) => {
  const folder = change(await oldProject(id, flags), USERS_WORK);
  await storeNote(folder);
  await update(folder, "npm run typecheck && npm test && npm run build");
  await expectUsersWork(folder);
});

test("a project of 288a806 that Prettier has rewritten stops the update, until --force", async () => {
  const folder = change(await oldProject("288a806", "--blank --with notes"), USERS_WORK);
  await sh(
    "npx -y prettier@3 --log-level=warn --single-quote --no-semi --use-tabs --write .",
    folder,
  );
  await storeNote(folder);
  await commit(folder);
  expect(await sh(`${UPDATE}; echo "exit $?"; git status --porcelain`, folder)).toMatch(
    /^Nothing was written.*exit 3\n$/s,
  );
  await update(folder, "npm run typecheck && npm test && npm run build", "--force");
  await expectUsersWork(folder);
});

test("a project of e014795 that was moved into src/", async () => {
  const folder = await oldProject("e014795", "");
  await commit(folder);
  await sh("mkdir src && git mv app lib server components proxy.ts instrumentation.ts src", folder);
  change(folder, {
    "tsconfig.json": (text) =>
      text.replace('["./*"]', '["./src/*", "./*"]').replaceAll('"./lib', '"./src/lib'),
    "next.config.ts": (text) => text.replace("./lib", "./src/lib"),
    "src/app/page.tsx": USERS_WORK["app/page.tsx"],
  });
  await update(folder, "npm run typecheck && npm run build");
  const { origin, call } = await open(folder);
  expect((await call("world_clock", { zones: ["Tokyo"] })).structuredContent.zones).toHaveLength(1);
  expect(await (await fetch(origin)).text()).toContain("Made by the user");
  await expectNoRuntime(folder);
});

test.each(["288a806", "e014795", "8440d88"])(
  "an unedited copy of the template at %s becomes this release",
  async (id) => {
    const folder = await unpackRelease(id);
    await commit(folder);
    await sh(UPDATE, folder);
    await commit(folder);
    // The server's definition is never replaced, and its old imports keep one-line files in lib/.
    const differing =
      "server/index.ts|lib/env.ts|lib/mcp/index.ts|next-mcp-starter.json|package.json|package-lock.json";
    const list = (cwd) =>
      sh(`git ls-files --stage | grep -vP '\\t(${differing})$' | cut -d' ' -f2-`, cwd);
    expect(await list(folder)).toBe(await list(SOURCES.clone));
    const fields = (cwd) => {
      const { dependencies, devDependencies, ...others } = JSON.parse(read(cwd, "package.json"));
      return { ...others, packages: { ...dependencies, ...devDependencies } };
    };
    expect(fields(folder)).toEqual(fields(SOURCES.clone));
    if (id === "8440d88") await run(folder, "npm install && npm run typecheck");
  },
);

test("an edit in a copy's lib/mcp stops the update, and a file that was added there survives --force", async () => {
  const folder = change(await unpackRelease("8440d88"), {
    "lib/mcp/log.ts": (text) => `${text}// Mine\n`,
    "lib/mcp/mine.ts": 'export { clip } from "./text";\n',
  });
  await commit(folder);
  expect(await sh(`${UPDATE}; echo "exit $?"; git status --porcelain`, folder)).toMatch(
    /lib\/mcp\/log\.ts: .*exit 3\n$/s,
  );
  await sh(`${UPDATE} --force`, folder);
  expect(read(folder, "lib/mcp/mine.ts")).toContain("./text");
  expect(read(folder, "lib/mcp/text.ts")).toContain("core/legacy/mcp/text");
});

test.each([
  ["e014795", "../jobs", "@/lib/mcp", "zod/v4"],
  ["8440d88", "@next-mcp-starter/core/jobs", "@next-mcp-starter/core", "@next-mcp-starter/core"],
])("an app of %s with notes, jobs and zod 3.25", async (id, jobs, runtime, zod) => {
  const app = await makeApp(`app-${id}`, {
    manager: "npm",
    next: "^16",
    packages: { zod: "3.25.76" },
  });
  await run(
    app,
    `node ${await unpackRelease(id)}/scripts/init/init.mjs --add --with notes,jobs && npm install`,
  );
  change(app, {
    "server/mcp/tools/count.ts": `import { z } from "${zod}";
      import { clip } from "${runtime}";
      import { defineJob } from "${jobs}";
      export const count = defineJob({
        name: "count", inputSchema: { to: z.int().min(1).describe("How far.") }, handler: ({ to }) => clip("#".repeat(to)),
      });`,
    "server/mcp/index.ts": listing("count", "./tools/count"),
  });
  await storeNote(app, "/api/mcp");
  await update(app, "npm run typecheck && npm run build");
  const { call, send } = await open(app, "/api/mcp");
  expect((await call("find_notes", {})).structuredContent.notes).toMatchObject(STORED);
  expect((await call("count", { to: "3" })).content[0].text).toBe("###");
  const { tools } = (await (await send(rpc("tools/list"))).json()).result;
  expect(tools.find(({ name }) => name === "count").inputSchema.properties.to).toEqual({
    type: "integer",
    minimum: 1,
    description: "How far.",
  });
  expect(await sh("git ls-files 'vendor/*.tgz'", app)).toMatch(/^[^\n]*core-1\.3[^\n]*\n$/);
  await expectNoRuntime(app);
});
