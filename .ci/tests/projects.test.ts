// New projects, from each form of the CLI: installed, checked, built and served.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { KEY, postInit, rpc, toolCall } from "@/tests/support/app";
import { openPage, openTool, run as runForm } from "@/tests/support/browser";
import { mockServer, startEntry, tempFolder } from "@/tests/support/processes";
import { ROOT } from "@/tests/support/production";
import { listing } from "./apps";
import {
  change,
  cliFrom,
  commit,
  folderFor,
  read,
  SOURCES,
  serve,
  sh,
  vercelBuild,
} from "./support";

const CHECKS = "npm ci && npm ls --all >/dev/null && npm run lint && npm run typecheck && npm test";

async function create(source, name, flags = "") {
  const folder = folderFor(name);
  await sh(`${cliFrom(source)} ${folder} ${flags}`);
  return folder;
}

test("a blank project passes its checks, serves every way, and can be restyled in its own files", async () => {
  const folder = await create(SOURCES.cli, "blank", "--blank");
  await sh(`${CHECKS} && npm run build`, folder);
  const { origin, stop } = await serve(folder, { MCP_API_KEY: KEY });
  expect(await (await fetch(`${origin}/health`)).json()).toMatchObject({
    status: "ok",
    name: "blank",
    auth: "key",
  });
  expect(await sh(`npm run smoke -- ${origin}`, folder, { MCP_TOKEN: KEY })).toMatch(
    /PASS.*2026 call echo/,
  );
  const stdio = await startEntry({
    command: process.execPath,
    args: [join(folder, "scripts/stdio.mjs")],
  });
  expect(
    (await stdio.callTool({ name: "echo", arguments: { message: "hi" } })).content[0].text,
  ).toBe("Tool echo: hi");
  await stop();

  change(folder, {
    "components/hero.tsx": (hero) => hero.replace("{info.title}", "My own heading"),
    "app/globals.css": (css) => css.replace("--color-accent: #0b6b58", "--color-accent: #7c3aed"),
    "server/tools/old.ts": `import { defineTool } from "@/lib/mcp";
      import type { Guard } from "@/lib/mcp/http";
      import type { ViewProps } from "@/lib/mcp/view";
      export type Both = [Guard, ViewProps<typeof old>];
      export const old = defineTool({ name: "old", description: "Old.", handler: () => "Old imports work" });`,
    "server/index.ts": listing("old", "./tools/old"),
  });
  await sh("npm run typecheck", folder);
  const dev = await serve(folder, {}, { command: "dev" });
  const { page, problems } = await openPage(dev.origin);
  expect(await page.locator("h1").innerText()).toBe("My own heading");
  const color = await page
    .getByRole("tab", { selected: true })
    .evaluate((tab) => getComputedStyle(tab).color);
  expect(color).toBe("rgb(124, 58, 237)");
  expect(await runForm(await openTool(page, "old"))).toBe("Old imports work");
  await page.screenshot({ path: join(ROOT, ".scratch/blank-project.png"), fullPage: true });
  expect(problems).toEqual([]);
});

test("a project with every recipe and extra, from the git URL, uses each of them, also on Vercel", async () => {
  const folder = await create(
    SOURCES.git,
    "everything",
    "--with rest-api,notes,bridge,jobs,skills",
  );
  expect(read(folder, ".github/workflows/update.yml")).toContain(SOURCES.git);
  await sh(CHECKS, folder);
  change(folder, {
    "server/tools/slow.ts": `import { defineJob } from "@next-mcp-starter/core/jobs";
      export const slow = defineJob({ name: "slow", handler: () => new Promise<string>((done) => setTimeout(done, 4000, "Late")) });`,
    "server/index.ts": listing("slow", "./tools/slow"),
  });
  const { filePathMap, ...config } = await vercelBuild(folder, "mcp");
  expect(config).toMatchObject({
    maxDuration: 300,
    supportsResponseStreaming: true,
    supportsCancellation: true,
  });
  expect(Object.keys(filePathMap)).toEqual(
    expect.arrayContaining(
      ["SKILL.md", "references/example.md"].map(
        (name) => `server/skills/library/release-notes/${name}`,
      ),
    ),
  );
  const views = JSON.parse(
    brotliDecompressSync(readFileSync(join(folder, filePathMap[".views/all.json.br"]))),
  );
  expect(Object.keys(views)).toEqual(["world-clock"]);

  const BRIDGE_FOLDER = tempFolder();
  const REST_API_URL = await mockServer((_request, response) =>
    response.end('{"total_count":0,"items":[]}'),
  );
  const { origin } = await serve(folder, {
    MCP_API_KEY: KEY,
    BRIDGE_FOLDER,
    REST_API_URL,
    REST_API_TOKEN: "token",
  });
  const post = async (path, body) =>
    (await fetch(origin + path, postInit(body, { "x-api-key": KEY }))).json();
  const call = async (...args) => (await post("/mcp", toolCall(...args))).result;
  await call("save_note", { text: "Milk" });
  expect((await post("/api/tools/find_notes", {})).notes).toMatchObject([{ text: "Milk" }]);
  expect((await call("list_allowed_directories", {})).content[0].text).toContain(BRIDGE_FOLDER);
  const { tools } = (await post("/mcp", rpc("tools/list"))).result;
  const [search] = tools.find(({ name }) => name === "search_issues")._meta.examples;
  expect((await call("search_issues", search)).structuredContent).toMatchObject({ issues: [] });
  const { jobId } = (await call("slow")).structuredContent;
  expect((await call("get_job", { jobId })).content[0].text).toBe("Late");
  expect((await post("/mcp", rpc("skills/list", {}))).result.skills).toHaveLength(1);
  await sh(`npm run connect -- cursor ${origin} --scope project`, folder);
  expect(read(folder, ".cursor/mcp.json")).toContain(`${origin}/mcp`);

  const { page, problems } = await openPage(origin);
  await page.getByLabel("Key or access token").fill(KEY);
  await page.keyboard.press("Enter");
  const tool = await openTool(page, "world_clock");
  await runForm(tool);
  await tool.frameLocator("iframe").getByPlaceholder("City or zone").waitFor();
  expect(problems).toEqual([]);
});

test("a project from the root's tarball works with pnpm", async () => {
  const folder = await create(SOURCES.tarball, "with-pnpm", "--blank --with notes");
  // pnpm 11 needs Node 22.
  await sh(
    "npx -y -p node@24 -p pnpm@11 -c 'pnpm install && pnpm run typecheck && pnpm test && pnpm run build'",
    folder,
    { CI: "" },
  );
  const { origin } = await serve(folder, { MCP_API_KEY: KEY });
  expect(await sh(`npm run smoke -- ${origin}`, folder, { MCP_TOKEN: KEY })).toMatch(
    /PASS.*2026 call find_notes/,
  );
});

test("a bare clone converts itself with --here, and then takes the README's tool", async () => {
  const folder = folderFor("converted");
  await sh(`git clone -q ${SOURCES.clone} ${folder}`);
  await sh("node scripts/init/init.mjs --here --blank --with api,connect,docs", folder);
  expect(
    await sh("ls -d bench packages recipes docs 2>/dev/null; find tests -name '*.test.ts'", folder),
  ).toBe("tests/contract.test.ts\n");
  await commit(folder);
  change(folder, {
    "server/tools/greet.ts": /```ts\n(.*?)```/s.exec(read(ROOT, "README.md"))[1],
    "server/index.ts": listing("greet", "./tools/greet"),
  });
  expect(await sh("npm ci && npm run typecheck && npm test -- --reporter verbose", folder)).toMatch(
    /greet with .*works for a 2026 client/,
  );
});

test("npx installs under 20 MB for the CLI's own tarball", async () => {
  const [cache, folder] = [tempFolder(), folderFor("small")];
  await sh(
    `npx -y --offline -p ${SOURCES.cli} create-next-mcp-starter ${folder} --blank`,
    undefined,
    { npm_config_cache: cache },
  );
  const megabytes = Number.parseInt(await sh(`du -sk ${cache}/_npx`), 10) / 1000;
  console.log(`npx installed ${megabytes.toFixed(1)} MB`);
  expect(megabytes).toBeLessThan(20);
  expect(read(folder, "README.md")).toContain(`-p ${SOURCES.cli} next-mcp-starter --update`);
});

test("a clone's remote is recorded as the source, without its password", async () => {
  const [clone, folder] = [folderFor("with-remote"), folderFor("from-remote")];
  await sh(
    `git clone -q ${SOURCES.clone} ${clone} && cp -r ${SOURCES.installed}/packages/cli/dist ${clone}/packages/cli`,
  );
  await sh(
    `git remote set-url origin https://me:secret@example.com/a/b.git && node scripts/init/init.mjs ${folder}`,
    clone,
  );
  expect(JSON.parse(read(folder, "next-mcp-starter.json")).options.source).toBe(
    "git+https://example.com/a/b.git",
  );
});
