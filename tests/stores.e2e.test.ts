import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createConnection, createServer } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadApp } from "./support/app";
import { put } from "./support/machine";
import { tempFolder } from "./support/processes";
import { folderOf, freePort } from "./support/production";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

const urlOf = (port) => `redis://:${PASSWORD}@127.0.0.1:${port}`;

async function redisAt(...more) {
  const port = await freePort();
  await startRedis(port, "--dir", tempFolder(), ...more);
  const admin = new Redis(urlOf(port)).on("error", () => {});
  onTestFinished(() => admin.disconnect());
  return { port, admin };
}

async function notes(settings) {
  const { logs } = await loadApp(settings);
  const [{ call }, { saveNote, findNotes }] = [
    await import("./support/call"),
    await import("@/recipes/notes"),
  ];
  const caller = { id: "user:a", kind: "oauth", scopes: [] };
  return {
    logs,
    save: (text) => call(saveNote, { text }, { caller }),
    find: () => call(findNotes, {}, { caller }),
  };
}

test("a note that the disk has no room for is refused, and leaves nothing", () => {
  const NOTES_FOLDER = tempFolder();
  const file = put(
    folderOf("full-disk/save.ts"),
    `import { saveNote } from "@/recipes/notes"; import { call } from "@/tests/support/call";
    await call(saveNote, { text: "é".repeat(4000) }).then(() => console.log("saved"), (error) => console.log(error.message));`,
  );
  // A limit on a file's size cuts a write short, as a full disk does.
  const { stdout } = spawnSync(
    "bash",
    ["-c", 'ulimit -f 4; exec "$0" --import=tsx "$1"', process.execPath, file],
    {
      env: { ...process.env, NOTES_FOLDER, TSX_DISABLE_CACHE: "1" },
      encoding: "utf8",
    },
  );
  expect(stdout).toContain("not answering");
  expect(
    readdirSync(NOTES_FOLDER, { recursive: true }).filter((path) => path.includes("/")),
  ).toEqual([]);
});

describe.skipIf(!REDIS)("Redis", () => {
  test("a save that failed while it was loading is not sent later", async () => {
    const slowly = ["--key-load-delay", "5000", "--loading-process-events-interval-bytes", "1024"];
    const { port, admin } = await redisAt(
      "--enable-debug-command",
      "yes",
      "--rdbcompression",
      "no",
      ...slowly,
    );
    await admin.call("debug", "populate", 1200, "filler", 1024);
    const loading = admin.call("debug", "reload");
    await sleep(300);
    const { save, find } = await notes({ REDIS_URL: urlOf(port) });
    await expect(save("failed")).rejects.toThrow("not answering");
    await loading;
    await expect.poll(() => save("kept").catch(() => undefined)).toBeDefined();
    expect((await find()).notes).toMatchObject([{ text: "kept" }]);
  });

  test("notes that were stored while the process was blocked are reported as saved", async () => {
    const { port, admin } = await redisAt();
    const { save, find } = await notes({ REDIS_URL: urlOf(port) });
    await save("connects");
    // Redis answers only after the block has begun.
    await admin.call("client", "pause", 300);
    const saves = Array.from({ length: 10 }, (_, n) => save(`note ${n}`));
    await sleep(20);
    await new Promise(setImmediate);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5500);
    await expect(Promise.all(saves)).resolves.toHaveLength(10);
    expect((await find()).total).toBe(11);
  });

  test("after a failover behind one address, notes and the shared limit both recover", async () => {
    const old = await redisAt("--masterauth", PASSWORD, "--repl-diskless-sync-delay", "0");
    const next = await redisAt(
      "--masterauth",
      PASSWORD,
      "--replicaof",
      "127.0.0.1",
      String(old.port),
    );
    let primary = old.port;
    const address = createServer((client) =>
      pipeline(client, createConnection(primary, "127.0.0.1"), client, () => {}),
    ).listen(0, "127.0.0.1");
    await once(address, "listening");
    onTestFinished(() => void address.close());
    const { save, find, logs } = await notes({ REDIS_URL: urlOf(address.address().port) });
    const { count } = await import("@/packages/core/src/rate/count");
    await save("before");
    await count("test", "caller", 1);
    await expect.poll(() => next.admin.dbsize()).toBe(2);

    await old.admin.call("failover");
    await expect.poll(() => next.admin.info("replication")).toContain("role:master");
    primary = next.port;
    await expect.poll(() => save("after").catch(() => undefined)).toBeDefined();
    expect((await find()).notes.map(({ text }) => text)).toEqual(["after", "before"]);
    await count("test", "caller", 1);
    await expect.poll(async () => JSON.stringify(await logs())).toContain("Redis is back");
  });
});
