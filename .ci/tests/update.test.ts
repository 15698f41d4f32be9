// `--update`, on projects of release 1.0.0 that their owners have worked on.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { KEY, postInit, toolCall } from "@/tests/support/app";
import { ROOT } from "@/tests/support/production";
import { change, commit, read, serve, sh, sources, work } from "./support";

const SOURCES = await sources();
await sh(`mkdir first && git -C "${ROOT}" archive 288a806 | tar -x -C first`);

const KINDS = {
  blank: (folder) => `node first/scripts/init/init.mjs ${folder} --blank --with notes`,
  default: (folder) => `node first/scripts/init/init.mjs ${folder}`,
  clone: (folder) => `cp -r first ${folder}`,
};

const OWNERS_WORK = {
  "lib/shout.ts":
    'import { kebabCase } from "change-case";\n\nexport const shout = (text: string): string => kebabCase(text).toUpperCase();\n',
  "server/tools/yell.ts": `import { z } from "zod";
    import { defineTool } from "@/lib/mcp";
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

async function open(folder) {
  const server = await serve(folder, { MCP_API_KEY: KEY });
  const post = (name, args, headers) =>
    fetch(`${server.origin}/mcp`, postInit(toolCall(name, args), { "x-api-key": KEY, ...headers }));
  return { ...server, post, call: async (...args) => (await (await post(...args)).json()).result };
}

test.each(Object.keys(KINDS))(
  "a %s project takes an update, and keeps its owner's work",
  async (kind) => {
    const folder = join(work, kind);
    await sh(KINDS[kind](folder));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    change(folder, OWNERS_WORK);
    await sh("git init -q && npm install change-case@5 && npm run format", folder);
    await commit(folder);
    if (kind === "blank") {
      await sh("npm run build", folder);
      const old = await open(folder);
      await old.call("save_note", { text: "Stored before" });
      await old.stop();
    }
    const list = read(folder, "server/index.ts");

    const from = (source) => `npx -y -p ${source} next-mcp-starter --update`;
    const update = from(SOURCES.tarball);
    // Both sources must give the same files, but for the lines that name them.
    await sh(`git clone -q ${kind} ${kind}-twin && cd ${kind}-twin && ${from(SOURCES.git)}`);
    const [, check] = /To check it: (.*)/.exec(await sh(update, folder));
    const ignored =
      ".git node_modules .next cache .data next-env.d.ts packed.json *.tsbuildinfo .views".split(
        " ",
      );
    await sh(
      `diff -r -I '"source"\\|npx -y -p' ${ignored.map((name) => `-x '${name}'`).join(" ")} ${kind} ${kind}-twin`,
    );
    expect(check).toBe(
      "npm install && npm run lint && npm run typecheck && npm run test && npm run build",
    );
    await sh(check, folder);
    const { origin, post, call } = await open(folder);
    expect((await call("yell", { text: "hello there" })).content[0].text).toBe("HELLO-THERE");
    expect((await post("yell", { text: "" }, { "x-banned": "1" })).status).toBe(403);
    expect(await (await fetch(origin)).text()).toContain("Made by the owner");
    expect(read(folder, "server/index.ts")).toBe(list);
    if (kind === "blank")
      expect((await call("find_notes", {})).structuredContent.notes).toMatchObject([
        { text: "Stored before" },
      ]);

    await commit(folder);
    expect(await sh(`${update} && git status --porcelain`, folder)).toMatch(
      /up to date, on release [\d.]+\n$/,
    );
  },
);
