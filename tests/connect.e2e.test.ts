import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "@/packages/core/src/connect/connect";
import { thisMachine } from "@/packages/core/src/connect/machine";
import { KEY } from "./support/app";
import { DEMO, put } from "./support/machine";
import { startEntry, tempFolder } from "./support/processes";
import { folderOf, ROOT, script, start } from "./support/production";

const entryIn = (path) => JSON.parse(readFileSync(path, "utf8")).mcpServers.demo;
async function expectEcho(entry) {
  expect(entry.args.join("")).not.toContain(" ");
  const { content } = await (await startEntry(entry)).callTool({
    name: "echo",
    arguments: { message: "hi" },
  });
  expect(content).toEqual([{ type: "text", text: "Tool echo: hi" }]);
}

test.each(["plain", "with spaces"])(
  "Claude Desktop's remote entry starts and sends its key, with npm in a folder %s",
  async (folder) => {
    const { origin, stop } = await start("fixture", { MCP_API_KEY: KEY });
    onTestFinished(stop);
    const path = join(tempFolder(), "config.json");
    const args = ["claude-desktop", origin, "--auth", "key", "--config", path];
    const machine = { ...thisMachine(ROOT), variables: { ...process.env, MCP_TOKEN: KEY } };
    connect(args, DEMO, machine);
    if (folder !== "plain") {
      const [first] = entryIn(path).args;
      const npm = join(tempFolder(), folder);
      symlinkSync(
        dirname(first.endsWith(".js") ? first : new URL(entryIn(path).env.MCP_SCRIPT).pathname),
        npm,
      );
      const node = join(tempFolder(), "node");
      symlinkSync(process.execPath, node);
      connect(args, DEMO, {
        ...machine,
        node,
        variables: { MCP_TOKEN: KEY, npm_execpath: join(npm, "npm-cli.js") },
      });
      expect(entryIn(path).env.MCP_SCRIPT).toContain("with%20spaces");
    }
    const entry = entryIn(path);
    // From the project's folder, npx finds the installed mcp-remote and needs no network.
    await expectEcho({ ...entry, cwd: ROOT, env: { ...entry.env, npm_config_offline: "true" } });
  },
);

test.each(["project", "my project"])(
  "Claude Desktop's stdio entry starts from a folder named %j",
  async (folder) => {
    const root = join(tempFolder(), folder);
    symlinkSync(folderOf("fixture"), root);
    const path = join(tempFolder(), "config.json");
    connect(["claude-desktop", "--stdio", "--config", path], DEMO, thisMachine(root));
    await expectEcho(entryIn(path));
  },
);

test("the command exits with 0, with 1 for a file it cannot read, and with 2 for bad usage", async () => {
  const home = tempFolder();
  const run = (...args) => script("connect.ts", args, { env: { HOME: home, USERPROFILE: home } });
  expect(await run("cursor", "--name", "demo")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Restart Cursor"),
  });
  const path = join(home, ".cursor/mcp.json");
  expect(entryIn(path)).toEqual({ url: "http://localhost:3030/mcp" });
  put(path, "{\n{");
  expect(await run("cursor")).toMatchObject({ code: 1, stderr: expect.stringContaining("line 2") });
  expect(await run("cursor", "--nope")).toMatchObject({ code: 2 });
});

describe("as typed to npm", () => {
  function npm(args) {
    const HOME = tempFolder();
    const clean = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
    const env = { ...Object.fromEntries(clean), HOME, npm_config_update_notifier: "false" };
    const { status, stdout, stderr } = spawnSync("npm", ["run", "connect", ...args.split(" ")], {
      cwd: folderOf("fixture"),
      env,
      encoding: "utf8",
    });
    return { status, said: stdout + stderr, written: existsSync(join(HOME, ".cursor")) };
  }

  test.each([
    "--dry-run",
    "--dryrun",
    "--remove",
    "--stdio",
    "--auth key",
    "--auth=oauth",
    "--name other",
    "--scope project",
  ])("cursor %s with no -- is refused, and nothing is written", (flag) => {
    expect(npm(`cursor ${flag}`)).toEqual({
      status: 2,
      said: expect.stringContaining("npm kept --"),
      written: false,
    });
  });

  test.each([
    ["-- -- cursor --dry-run", false],
    ["cursor", true],
    ["-- cursor --auth key", true],
  ])("%s works", (args, written) => {
    expect(npm(args)).toMatchObject({ status: 0, written });
  });
});
