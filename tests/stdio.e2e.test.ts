import { join } from "node:path";
import { expect, test } from "vitest";
import { toolCall } from "./support/app";
import { startEntry, tempFolder } from "./support/processes";
import { folderOf, node } from "./support/production";

const STDIO = join(folderOf("fixture"), "scripts/stdio.mjs");

test.each(["legacy", { pin: "2026-07-28" }])(
  "a client in mode %j gets tools, resources, prompts and questions",
  async (mode) => {
    const options = { versionNegotiation: { mode }, capabilities: { elicitation: { form: {} } } };
    const client = await startEntry({ command: process.execPath, args: [STDIO] }, options);
    client.setRequestHandler("elicitation/create", () => ({
      action: "accept",
      content: { name: "you" },
    }));
    expect(
      (await client.callTool({ name: "mirror", arguments: { count: "3" } })).structuredContent,
    ).toEqual({ args: { count: 3 } });
    expect((await client.callTool({ name: "ask" })).content[0].text).toBe("Hello, you");
    expect((await client.readResource({ uri: "fixture://readme" })).contents[0].text).toBe(
      "Read me",
    );
    expect((await client.listPrompts()).prompts).toMatchObject([{ name: "behave" }]);
  },
);

test("only protocol reaches stdout, and the process ends with its input", async () => {
  const input = [
    toolCall("noisy", null, 1),
    toolCall("crash", {}, 2),
    toolCall("slow", { steps: 1000 }, 3),
  ]
    .map((call) => `${JSON.stringify(call)}\n`)
    .join("");
  const { code, stdout, stderr } = await node([STDIO], { cwd: tempFolder(), input });
  const answers = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.id - b.id);
  expect(answers).toMatchObject([
    { result: { content: [{ text: "quiet" }] } },
    { result: { isError: true } },
  ]);
  expect(stdout).not.toContain("internal detail");
  expect(stderr).toMatch(/noise\nmore noise/);
  expect(stderr).toContain("internal detail");
  expect(code).toBe(0);
});

const RECIPES = join(folderOf("recipes"), "scripts/stdio.mjs");

test("--readonly hides and refuses the tools that write", async () => {
  const client = await startEntry({ command: process.execPath, args: [STDIO, "--readonly"] });
  const names = (await client.listTools()).tools.map(({ name }) => name);
  expect(names).toContain("echo");
  expect(names).not.toContain("noisy");
  await expect(client.callTool({ name: "noisy" })).rejects.toThrow("Unknown tool");
});

test("--toolsets leaves out the other toolsets", async () => {
  const client = await startEntry({
    command: process.execPath,
    args: [RECIPES, "--toolsets", "cache"],
  });
  const names = (await client.listTools()).tools.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["stamp", "echo"]));
  expect(names).not.toContain("count");
});

test.each([
  [STDIO, ["--read-olny"], "--read-olny"],
  [STDIO, ["--toolsets", "a"], "has no toolsets"],
  [RECIPES, ["--toolsets", "a"], "The toolsets are: cache, slow."],
])("bad flags %# exit with 2", async (script, args, message) => {
  expect(await node([script, ...args])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
