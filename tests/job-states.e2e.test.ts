// A job's state moves one way, whatever its store and its instances do.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "./support/processes";
import { freePort } from "./support/production";
import { PASSWORD, REDIS, startRedis } from "./support/redis";

async function settingsFor(kind) {
  if (kind === "files") return { JOBS_FOLDER: tempFolder() };
  const port = await freePort();
  await startRedis(port);
  return { REDIS_URL: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}

/** A fresh copy of the modules, which shares no connection and no queue of writes with another. */
async function instance(settings, wrap = (store) => store) {
  vi.resetModules();
  globalThis.mcpLastWrites = undefined;
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  vi.doUnmock("@next-mcp-starter/core/store");
  const store = await import("@next-mcp-starter/core/store");
  vi.doMock("@next-mcp-starter/core/store", () => ({
    ...store,
    openStore: (...args) => wrap(store.openStore(...args)),
  }));
  return {
    ...store,
    ...(await import("@/packages/core/src/jobs/job-store")),
    ...(await import("@/packages/core/src/jobs/worker")),
  };
}

const steps = fc.array(
  fc.record({
    action: fc.constantFrom("start", "start", "end", "cancel", "read", "fail before", "fail after"),
    on: fc.nat(1),
    job: fc.nat(7),
    // Whether the next step waits for this one.
    waits: fc.boolean(),
  }),
  { minLength: 15, maxLength: 40 },
);

describe.each(["files", ...(REDIS ? ["Redis"] : [])])("in %s", (kind) => {
  test("no end state changes, and at most five jobs run", { timeout: 120_000 }, async () => {
    for (const level of ["warn", "error"]) vi.spyOn(console, level).mockImplementation(() => {});
    const settings = await settingsFor(kind);
    const failures = [[], []];
    // A write that fails may have been carried out, with only its answer lost.
    const flaky = (on) => (store) =>
      Object.fromEntries(
        Object.entries(store).map(([name, real]) => [
          name,
          async (...args) => {
            const failure = failures[on].shift();
            const answer = failure === "fail before" ? undefined : await real(...args);
            if (failure) throw new Error("The store is away.");
            return answer;
          },
        ]),
      );
    const instances = [await instance(settings, flaky(0)), await instance(settings, flaky(1))];
    const endStates = new Set();

    async function play(script) {
      const owner = crypto.randomUUID();
      const [started, pending, workers, told] = [[], [], [], new Map()];
      let [running, most] = [0, 0];
      const hear = ({ id, status }, before) => {
        if (before) expect(status).toBe(before);
        if (status === "working") return;
        expect(told.get(id) ?? status).toBe(status);
        told.set(id, status);
        endStates.add(status);
      };
      async function act({ action, on, job: index }) {
        const jobs = new instances[on].JobStore(owner);
        const one = started[index % started.length];
        if (action.startsWith("fail")) return void failures[on].push(action);
        if (action === "end") return one?.end();
        if (action === "start") {
          const job = await jobs.create("t", 60_000);
          most = Math.max(most, ++running);
          // The handler ignores its signal.
          const handler = new Promise((end) => started.push({ job, end })).then(() => {
            running--;
            return { content: [] };
          });
          return void workers.push(instances[on].runJob(() => handler, {}, jobs, job));
        }
        const before = told.get(one?.job.id);
        const job = one && (await jobs.read(one.job.id));
        if (job) hear(action === "cancel" ? await jobs.cancel(job) : job, before);
      }
      for (const step of script) {
        const done = act(step).catch((error) => {
          if (!/store is away|may have 5/.test(error.message)) throw error;
        });
        pending.push(done);
        await (step.waits ? done : setImmediate());
      }
      await Promise.all(pending);
      for (const list of failures) list.length = 0;
      for (const { end } of started) end();
      await Promise.all(workers);
      for (const { job } of started) {
        const last = await new instances[0].JobStore(owner).read(job.id);
        hear(last, told.get(job.id));
        expect(["completed", "cancelled"]).toContain(last.status);
      }
      expect(most).toBeLessThanOrEqual(5);
    }
    await fc.assert(fc.asyncProperty(steps, play), { seed: 28, numRuns: 20, endOnFailure: true });
    expect(endStates).toEqual(new Set(["completed", "cancelled"]));
  });

  test("jobs of version 1 open", async () => {
    const { JobStore, openStore } = await instance(await settingsFor(kind));
    const now = Date.now();
    const result = { content: [{ type: "text", text: "Done" }] };
    async function stored(fields, hasSlot = false) {
      const id = `${now.toString(16)}-${crypto.randomUUID()}`;
      await openStore("jobs", "a").write(
        id,
        JSON.stringify({
          version: 1,
          id,
          status: "working",
          createdAt: now,
          updatedAt: now,
          ...fields,
        }),
      );
      if (hasSlot) await openStore("jobs", "a-running").write(id, "{}");
      return new JobStore("a").read(id);
    }
    expect(await stored({ status: "completed", result })).toMatchObject({
      status: "completed",
      result,
    });
    expect((await stored({})).status).toBe("cancelled");
    expect((await stored({ updatedAt: now - 60_000 }, true)).status).toBe("failed");
    const working = await stored({}, true);
    expect([working.status, (await new JobStore("a").cancel(working)).status]).toEqual([
      "working",
      "cancelled",
    ]);
    // Which is how its own worker hears of it.
    expect(await openStore("jobs", "a-running").read(working.id)).toBeNull();
  });
});

test.skipIf(!REDIS)("an instance whose clock is ahead kills no job", async () => {
  const settings = await settingsFor("Redis");
  const { JobStore } = await instance(settings);
  const { id } = await new JobStore("a").create("t", 30_000);
  const real = Date.now;
  vi.spyOn(Date, "now").mockImplementation(() => real() + 35_000);
  expect((await new JobStore("a").read(id)).status).toBe("working");
  const redis = new Redis(settings.REDIS_URL);
  onTestFinished(() => redis.disconnect());
  expect(await redis.hkeys("jobs:production:a")).toEqual([id]);
});

test("a silent worker has a chance to write again, and then its job has failed for good", async () => {
  const { JobStore } = await instance(await settingsFor("files"));
  const jobs = new JobStore("a");
  const job = await jobs.create("t", 300_000);
  const statusAfter = async (ms) => {
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + ms);
    return (await jobs.read(job.id)).status;
  };
  expect(await statusAfter(60_000)).toBe("working");
  await jobs.heartbeat(job);
  expect([await statusAfter(16_000), await statusAfter(16_000), await statusAfter(16_000)]).toEqual(
    ["working", "working", "failed"],
  );
  expect([
    await jobs.heartbeat(job),
    (await jobs.end({ ...job, status: "completed" })).status,
  ]).toEqual([false, "failed"]);
});
