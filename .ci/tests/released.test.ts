// What users copied from a released commit must build and serve unchanged in today's template.
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { KEY, postInit, rpc, toolCall } from "@/tests/support/app";
import { startEntry, tempFolder } from "@/tests/support/processes";
import { build, copyProject, folderOf, ROOT, script, start } from "@/tests/support/production";
import { read, sh } from "./support";

function filesAt(commit, from, to = from) {
  const paths = String(execFileSync("git", ["ls-tree", "-r", "--name-only", commit, from]))
    .trim()
    .split("\n");
  return Object.fromEntries(
    paths.map((path) => [
      path.replace(from, to),
      execFileSync("git", ["show", `${commit}:${path}`]),
    ]),
  );
}

async function serve(name, files, settings = {}) {
  // The old import paths lead into the project's own node_modules.
  const cwd = copyProject(name, {
    server: null,
    "next.config.ts": read(ROOT, "next.config.ts"),
    ...files,
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  await sh("npx next build", cwd);
  const server = await start(name, { MCP_API_KEY: KEY, ...settings });
  onTestFinished(server.stop);
  expect((await fetch(server.url, postInit(rpc("ping")))).status).toBe(401);
  const send = async (body) =>
    (await (await fetch(server.url, postInit(body, { "x-api-key": KEY }))).json()).result;
  return { ...server, send };
}

test.each(["28b9c10", "288a806", "e014795", "8440d88"])(
  "the server, guards, route and page of %s",
  async (commit) => {
    const { url, send } = await serve(`released-${commit}`, {
      ...filesAt(commit, "server"),
      ...(commit !== "28b9c10" &&
        Object.assign(
          {},
          ...["guards.ts", "mcp", "page.tsx"].map((path) => filesAt(commit, `app/${path}`)),
        )),
    });
    expect(await (await fetch(new URL("/", url))).text()).toContain("Protected by a key");
    const { code, stdout } = await script("test-streamable-http-client.ts", [url, "--token", KEY]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/PASS.*2026 call convert_time/)]);
    const client = await startEntry({
      command: process.execPath,
      args: [join(folderOf(`released-${commit}`), "scripts/stdio.mjs")],
    });
    expect((await client.callTool({ name: "get_server_time" })).structuredContent).toHaveProperty(
      "serverTime",
    );
    if (commit === "28b9c10") return;
    expect(
      (await send(rpc("resources/read", { uri: "ui://world_clock/any.html" }))).contents[0].text,
    ).toContain("City or zone");
  },
);

test("the recipes, the blank project's tool, the route and the guards of 288a806", async () => {
  const files = {
    ...filesAt("288a806", "recipes", "server"),
    ...filesAt("288a806", "scripts/init/overlay/blank/server/tools", "server/tools"),
    ...filesAt("288a806", "server/time/moment.ts"),
    ...filesAt("288a806", "app/guards.ts"),
    ...filesAt("288a806", "app/mcp"),
    "server/index.ts": `import { defineServer } from "@/lib/mcp";
      import { bridge } from "./bridge";
      import { notesTools } from "./notes";
      import { restApiTools } from "./rest-api";
      import { getServerTime } from "./tools/get-server-time";
      export const server = defineServer({ name: "a", version: "1", description: "", tools: [getServerTime, ...notesTools, ...restApiTools], setup: bridge });`,
  };
  const BRIDGE_FOLDER = tempFolder();
  const { send } = await serve("released-recipes", files, {
    NOTES_FOLDER: tempFolder(),
    BRIDGE_FOLDER,
  });
  const text = async (...args) => (await send(toolCall(...args))).content[0].text;
  await text("save_note", { text: "Milk" });
  expect(await text("find_notes", {})).toContain("Milk");
  expect(await text("get_server_time", { timezone: "Asia/Tokyo" })).toContain("+09:00");
  expect(await text("list_allowed_directories", {})).toContain(BRIDGE_FOLDER);
  expect(await text("update_issue", { repository: "a/b", number: 1 })).toContain("REST_API_TOKEN");
});

test.each(["e014795", "8440d88"])(
  "a client that holds the lists of %s does not break",
  async (commit) => {
    const folders = [
      "app",
      "components",
      "lib",
      "server",
      "scripts",
      "tsconfig.json",
      "next.config.ts",
      "instrumentation.ts",
    ];
    const old = Object.assign({}, ...folders.map((folder) => filesAt(commit, folder)));
    const file = join(tempFolder(), "lists.json");
    const smoke = async ({ url }, ...flags) =>
      script("test-streamable-http-client.ts", [url, "--token", KEY, ...flags]);
    const then = await serve("released-whole", {
      app: null,
      components: null,
      scripts: null,
      ...old,
    });
    expect((await smoke(then, "--save", file)).code).toBe(0);
    await build("released-now");
    const now = await start("released-now", { MCP_API_KEY: KEY });
    onTestFinished(now.stop);
    expect(await smoke(now, "--against", file)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/PASS.*against the saved lists/),
    });
  },
);

test.each(["e014795", "8440d88"])("the recipes that users copied from %s", async (commit) => {
  const { send } = await serve(
    "released-jobs",
    {
      ...filesAt(commit, "recipes", "server"),
      "server/index.ts": `import { defineServer } from "@/lib/mcp";
      import { defineJob, jobsExtension, jobsTools } from "./jobs";
      import { skills } from "./skills";
      const quick = defineJob({ name: "quick", handler: () => "Done" });
      export const server = defineServer({ name: "a", version: "1", description: "", tools: [quick, ...jobsTools], extensions: [jobsExtension, skills] });`,
    },
    { JOBS_FOLDER: tempFolder() },
  );
  expect((await send(toolCall("quick"))).content[0].text).toBe("Done");
  expect((await send(rpc("skills/list", {}))).skills).toHaveLength(1);
});
