import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import { CURRENT, cli } from "../test/support.ts";

test.each([
  [[], "Give one folder"],
  [["two", "folders"], "Give one folder"],
  [["a", "--here"], "Give one folder"],
  [["--add", "--update"], "Give one folder"],
  [["a", "--blnk"], "Unknown option --blnk. Did you mean --blank?"],
  [["a", "--with", "nope"], 'named "nope"'],
  [["a", "--with"], "--with"],
  [["a", "--force"], "--force needs --update"],
  [["--update", "--blank"], "--blank needs a folder or --here"],
  [["--add", "--check"], "--check needs --update"],
  [["--add", "--path", "/a/../b"], "--path takes a path"],
  [["a", "--path", "/mcp"], "--path needs --add"],
])("%j is bad usage", async (args, message) => {
  const { code, stderr } = await cli(CURRENT, tempFolder(), ...args);
  expect(stderr.split("Usage:")[0]).toContain(message);
  expect(code).toBe(2);
});

test.each([
  ["help", "Usage:"],
  ["--version", CURRENT.version],
  ["update", "needs a git repository"],
  ["add", "needs a git repository"],
  ["--with notes update", "needs a git repository"],
  ["--blank here", "needs a git repository"],
])("%s is a command, and not a project's name", async (words, output) => {
  const folder = tempFolder();
  const { stdout, stderr } = await cli(CURRENT, folder, ...words.split(" "));
  expect(stdout + stderr).toContain(output);
  expect(readdirSync(folder)).toEqual([]);
});
