import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadRoute } from "@/tests/support/route";

const GOOD = {
  "good/SKILL.md": "---\nname: good\ndescription: A skill.\n---\nText",
  "good/.env": "",
};
const BAD = { "bad/SKILL.md": "# No front matter" };

async function open(files, settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), "skills-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return loadRoute(settings, async () => {
    const { defineServer, defineTool } = await import("../index.ts");
    const { defineSkills } = await import("./index.ts");
    const lists = {
      tools: [defineTool({ name: "hi", handler: () => "Hi" })],
      extensions: [await defineSkills(folder)],
    };
    return { server: defineServer({ name: "test", version: "1", description: "", ...lists }) };
  });
}

test("no skill is read for a tool, and then a bad one and a dotfile are named and left out", async () => {
  const { connect, logs } = await open({ ...GOOD, ...BAD }, { NODE_ENV: "development" });
  const { client, call } = await connect("2026");
  const warnings = async () =>
    (await logs()).flatMap(({ message }) => message?.match(/^Skills: .*/) ?? []).join("\n");
  expect([(await call("hi", {})).content[0].text, await warnings()]).toEqual(["Hi", ""]);
  expect((await client.listResources()).resources).toMatchObject([
    { uri: "skill://good/SKILL.md" },
  ]);
  expect(await warnings()).toContain("good/.env is not served");
  expect(await warnings()).toMatch(/bad.*skill skipped/);
});

test("in production a skill may be cached as the lists are", async () => {
  const { client } = await (await open(GOOD, { NODE_ENV: "production" })).connect("2026");
  expect(await client.readResource({ uri: "skill://good/SKILL.md" })).toMatchObject({
    ttlMs: 300_000,
  });
});

test("a bad skill fails the build, and is not said to be skipped", async () => {
  vi.stubEnv("NEXT_PHASE", "phase-production-build");
  await expect(open(BAD)).rejects.toThrow(/^A skill is invalid(?!.*skipped).*bad/s);
});
