import { spawn, spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";

const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;
const user = (name) => ({ id: `user:${name}`, kind: "oauth", scopes: [] });

/** The tools on an empty store of that kind, and a way to take the store away. */
async function open(kind, settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), "notes-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  vi.stubEnv("NOTES_FOLDER", folder);
  let breakStore = () => {
    rmSync(folder, { recursive: true });
    writeFileSync(folder, "no folder");
  };
  if (kind === "Redis") {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address();
    await once(probe.close(), "close");
    const redis = spawn("redis-server", ["--port", port, "--bind", "127.0.0.1", "--save", ""]);
    onTestFinished(() => void redis.kill("SIGKILL"));
    await new Promise((ready) =>
      redis.stdout.on("data", (line) => line.includes("Ready") && ready()),
    );
    vi.stubEnv("REDIS_URL", `redis://127.0.0.1:${port}`);
    breakStore = () => redis.kill("SIGKILL") && once(redis, "exit");
  }
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  vi.resetModules();
  const [{ call }, { saveNote, findNotes, deleteNote }] = [
    await import("@/tests/support/call"),
    await import("."),
  ];
  const as = (caller) => ({
    save: (text) => call(saveNote, { text }, { caller }),
    find: (query, offset) => call(findNotes, { query, offset }, { caller }),
    remove: (id) => call(deleteNote, { id }, { caller }),
  });
  return { as, mine: as(user("a")), folder, breakStore };
}

describe.each(HAS_REDIS ? ["files", "Redis"] : ["files"])("in %s", (kind) => {
  test("a note is saved as it is, found by its words, and deleted, only by the caller who saved it", async () => {
    const { as, mine } = await open(kind);
    const saved = await mine.save(' Café "order"\n123 ');
    await mine.save("Another");
    expect(await mine.find("ORDER cafe\u0301")).toEqual({
      notes: [{ ...saved, text: ' Café "order"\n123 ' }],
      total: 1,
    });
    expect((await as(user("b")).find()).total).toBe(0);
    for (const id of [saved.id, `../${hash("sha256", "user:a")}/${saved.id}`]) {
      await expect(as(user("b")).remove(id)).rejects.toThrow("no note with that id");
    }
    await mine.remove(saved.id);
    expect((await mine.find()).notes).toMatchObject([{ text: "Another" }]);
  });

  test("parallel saves lose nothing, up to the limits", async () => {
    const { mine } = await open(kind);
    const save = (count) =>
      Promise.allSettled(Array.from({ length: count }, (_, n) => mine.save(`note ${n}`)));
    for (let round = 0; round < 10; round++) await save(99);
    expect((await save(30)).filter(({ status }) => status === "fulfilled")).toHaveLength(10);
    await expect(mine.save("one too many")).rejects.toThrow("1000 notes");
    await expect(mine.save("x".repeat(4001))).rejects.toThrow("4000");
    const { total, notes } = await mine.find("note", 990);
    expect([total, notes.length]).toEqual([1000, 10]);
  });

  test("while the store is down, every tool fails", async () => {
    const { mine, breakStore } = await open(kind);
    const { id } = await mine.save("kept");
    await breakStore();
    vi.spyOn(console, "error").mockImplementation(() => {});
    for (const ask of [() => mine.save("lost"), mine.find, () => mine.remove(id)]) {
      await expect(ask()).rejects.toThrow("not answering");
    }
  });
});

test("a record of version 1 opens, and one that cannot be read is counted", async () => {
  const { mine, folder } = await open("files");
  const own = join(folder, hash("sha256", "user:a"));
  const note = { id: "a1", text: "Milk", savedAt: "2027-01-01T00:00:00.000Z" };
  mkdirSync(own);
  writeFileSync(join(own, "a1.json"), `\uFEFF${JSON.stringify({ version: 1, ...note })}\r\n`);
  writeFileSync(join(own, "a2.json"), JSON.stringify({ ...note, version: 2 }));
  writeFileSync(join(own, "a3.json"), JSON.stringify({ ...note, version: 1, text: "é" }), "latin1");
  expect(await mine.find()).toEqual({ notes: [note], total: 1, unreadable: 2 });
});

test.each([
  [{ REDIS_URL: "localhost:6379" }, user("a"), "cannot use Redis: REDIS_URL must"],
  [{ VERCEL: "1" }, user("a"), "need REDIS_URL on Vercel"],
  [{ NODE_ENV: "production" }, { id: "ip:127.0.0.1", kind: "anonymous", scopes: [] }, "need a key"],
])("with %j it refuses, and says why", async (settings, caller, why) => {
  await expect((await open("files", settings)).as(caller).save("text")).rejects.toThrow(why);
});

test.each([
  ["orcamento", "O orçamento"],
  ["Istanbul", "İstanbul"],
  ["Mom's", "Mom’s birthday"],
  ["STRASSE", "Straße"],
])("%s finds %s", async (query, text) => {
  const { mine } = await open("files");
  await mine.save(text);
  expect((await mine.find(query)).total).toBe(1);
});
