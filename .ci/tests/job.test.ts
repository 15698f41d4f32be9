import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { expect, test } from "vitest";
import { KEY } from "@/tests/support/app";
import { mcpRemote, tempFolder } from "@/tests/support/processes";
import { build, freePort, recipesFiles } from "@/tests/support/production";
import { openRecipes, tasksClient } from "@/tests/support/recipes";
import { PASSWORD, startRedis } from "@/tests/support/redis";

await build("recipes", recipesFiles());

test("the tasks client, the 2025 client and mcp-remote each get the result of a job that takes 90 s", async () => {
  const { url, call } = await openRecipes("2025", { JOBS_FOLDER: tempFolder() });
  const [tasks, remote] = [
    await tasksClient(url),
    await mcpRemote(url.href, ["--header", `x-api-key:${KEY}`]),
  ];

  async function withTasks() {
    const { task } = await tasks.callTool({ name: "count", arguments: { seconds: 90 } });
    return (await tasks.waitFor(task.taskId)).result.content[0].text;
  }
  async function withGetJob(call) {
    const { jobId } = (await call("count", { seconds: 90 })).structuredContent;
    for (let turn = 0; turn < 6; turn++) {
      const { content, structuredContent } = await call("get_job", { jobId });
      if (structuredContent.status !== "working") return content[0].text;
      expect(structuredContent.progress.done).toBeGreaterThan(15 * turn);
    }
  }
  const results = [
    withTasks(),
    withGetJob(call),
    withGetJob((name, args) => remote.callTool({ name, arguments: args })),
  ];
  expect(await Promise.all(results)).toEqual(Array(3).fill("Counted to 90."));
});

test("one instance starts a job, and another reads it, cancels it, or finds it dead", async () => {
  const port = await freePort();
  await startRedis(port);
  const settings = {
    REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}`,
    JOBS_FOLDER: "/dev/null",
  };
  const [first, second] = [
    await openRecipes("2025", settings),
    await openRecipes("2025", settings),
  ];
  const [here, there] = [await tasksClient(first.url), await tasksClient(second.url)];
  const begin = async (seconds) =>
    (await here.callTool({ name: "count", arguments: { seconds } })).task.taskId;
  const [short, cancelled, killed] = [await begin(1), await begin(200), await begin(200)];

  expect((await second.call("get_job", { jobId: short })).content[0].text).toBe("Counted to 1.");
  await expect.poll(async () => (await there.get(cancelled)).statusMessage).toMatch(/of 200$/);
  await expect((await tasksClient(second.url, `${KEY}2`)).get(cancelled)).rejects.toThrow(
    "not found",
  );
  await there.cancel(cancelled);
  await expect.poll(first.logs).toContainEqual({ stopped: "count" });

  await first.stop();
  const deadline = { signal: AbortSignal.timeout(60_000) };
  expect(await there.waitFor(killed, deadline)).toMatchObject({
    status: "failed",
    error: { message: expect.stringContaining("stopped") },
  });
  expect((await there.get(cancelled)).status).toBe("cancelled");
});

async function onRedis() {
  const port = await freePort();
  const redis = await startRedis(port);
  const REDIS_URL = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  return {
    redis,
    REDIS_URL,
    pair: [await openRecipes("2026", { REDIS_URL }), await openRecipes("2026", { REDIS_URL })],
  };
}

test("with Redis frozen for 40 s across a job's end, its result is read afterwards", async () => {
  const { redis, pair } = await onRedis();
  const { jobId } = (await pair[0].call("count", { seconds: 10 })).structuredContent;
  redis.kill("SIGSTOP");
  await sleep(40_000);
  redis.kill("SIGCONT");
  const read = async () => (await pair[1].call("get_job", { jobId })).content[0].text;
  await expect.poll(read).toBe("Counted to 10.");
  expect(pair[0].logs()).toContainEqual(
    expect.objectContaining({ jobId, message: expect.stringContaining("job store failed") }),
  );
});

test("a job of 280 s that another instance polls costs at most 306 Redis commands", async () => {
  const { REDIS_URL, pair } = await onRedis();
  let { structuredContent: job } = await pair[0].call("count", { seconds: 280 });
  while (job.status === "working")
    job = (await pair[1].call("get_job", { jobId: job.jobId })).structuredContent;
  const admin = new Redis(REDIS_URL);
  const stats = await admin.info("commandstats").finally(() => admin.disconnect());
  const calls = Array.from(stats.matchAll(/_(\S+?):calls=(\d+)/g)).filter(
    ([, name]) => !/^(auth|hello|info|client)/.test(name),
  );
  const total = calls.reduce((sum, [, , count]) => sum + Number(count), 0);
  console.log(
    `${total} Redis commands: ${calls.map(([, name, count]) => `${name} ${count}`).join(", ")}`,
  );
  expect([job.text, total <= 306]).toEqual(["Counted to 280.", true]);
});
