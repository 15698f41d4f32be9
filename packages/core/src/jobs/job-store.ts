// A job has a record, which only its worker writes, and an ending, which anyone may write but only
// once. So whichever comes first of its result, a cancellation and its death stays true.
import { ProtocolErrorCode } from "@modelcontextprotocol/server";
import { ToolError } from "../index.ts";
import { openStore, type Store } from "../store/index.ts";
import { type Job, readRecord } from "./record.ts";

export const KEEP_MS = 24 * 3_600_000;
/** A worker writes every few seconds. After this much silence it is in doubt. */
const SILENCE_MS = 20_000;
/** It may have been the store that was away, so a worker in doubt has this long to write again. */
const GRACE_MS = 15_000;
const DIED = {
  code: ProtocolErrorCode.InternalError,
  message:
    "The server that ran this job stopped, or could not reach its store in time. Some or all of the work may have been done.",
};
const MAX_RUNNING = 5;
const MAX_KEPT = 100;

/** No other id reaches the store, so none can name a path. */
const ID = /^[\da-f]{1,16}-[\da-f-]{36}/;
const finalStateKey = (id: string): string => `${id}-e`;
const suspectedKey = (id: string): string => `${id}-d`;

/** Stores bill for each command, so a job is looked at less often as it gets older. */
export function getPollInterval(ageMs: number, mostMs = 5000): number {
  return Math.min(Math.max(ageMs / 5, 1000), mostMs);
}

export class JobStore {
  private readonly records: Store;
  /** One for each handler that is running, even after its job was cancelled. */
  private readonly places: Store;
  private clockOffset: number | undefined;

  constructor(owner: string) {
    this.records = openStore("jobs", owner, KEEP_MS);
    this.places = openStore("jobs", `${owner}-running`, KEEP_MS);
  }

  /** By the store's clock, as those of two instances may differ. */
  async now(): Promise<number> {
    this.clockOffset ??= await this.records.clockOffset();
    return Date.now() + this.clockOffset;
  }

  async create(tool: string, limitMs: number): Promise<Job> {
    await this.tidy();
    const now = await this.now();
    // Ids sort by age.
    const id = `${now.toString(16)}-${crypto.randomUUID()}`;
    const times = { createdAt: now, updatedAt: now, deadline: now + limitMs };
    const job: Job = { version: 2, id, tool, status: "working", ...times };
    await this.records.write(id, JSON.stringify(job));
    if (await this.places.write(id, "{}", MAX_RUNNING)) return job;
    await this.records.remove(id);
    const hint = "Wait for one to end, or cancel one and give it a few seconds to stop.";
    throw new ToolError(`A caller may have ${MAX_RUNNING} jobs running.`, { hint });
  }

  async read(id: string): Promise<Job | undefined> {
    if (ID.exec(id)?.[0] !== id) return undefined;
    // In this order, as `tidy` removes a record before its ending.
    const [ending, doubt, job] = (
      await this.records.readMany([finalStateKey(id), suspectedKey(id), id])
    ).map(readRecord);
    const now = await this.now();
    if (!job || now - job.createdAt > KEEP_MS) return undefined;
    if (ending || job.status !== "working") return ending ?? job;
    if (job.version === 1 && (await this.places.read(id)) === null) {
      // That version cancelled a job by taking its place away, as its worker did once it had saved.
      const latest = readRecord(await this.records.read(id)) ?? job;
      return latest.status === "working" ? this.end({ ...job, status: "cancelled" }) : latest;
    }

    const isDoubted = doubt?.updatedAt === job.updatedAt;
    const hadItsChance = isDoubted && now - (doubt?.doubtedAt ?? now) > GRACE_MS;
    const deadline = job.deadline ?? job.updatedAt + SILENCE_MS + GRACE_MS;
    if (hadItsChance || now > deadline) return this.end({ ...job, status: "failed", error: DIED });
    if (!isDoubted && now - job.updatedAt > SILENCE_MS) {
      await this.records.update(suspectedKey(id), JSON.stringify({ ...job, doubtedAt: now }));
    }
    return job;
  }

  /** Ends the job so, unless it has ended already. Gives the ending that holds. */
  async end(job: Job): Promise<Job> {
    const ending = { ...job, updatedAt: await this.now() };
    if (await this.records.writeOnce(finalStateKey(job.id), JSON.stringify(ending))) return ending;
    const earlier = readRecord(await this.records.read(finalStateKey(job.id)));
    return earlier ?? { ...job, status: "failed", result: undefined, error: DIED };
  }

  async cancel(job: Job): Promise<Job> {
    if (job.status !== "working") return job;
    const ending = await this.end({ ...job, status: "cancelled" });
    if (job.version === 1) await this.release(job.id);
    return ending;
  }

  /** Says that the worker lives, and learns whether the job is still wanted. */
  async heartbeat(job: Job): Promise<boolean> {
    await this.records.update(job.id, JSON.stringify({ ...job, updatedAt: await this.now() }));
    return (await this.records.read(finalStateKey(job.id))) === null;
  }

  async release(id: string): Promise<void> {
    await this.places.remove(id);
  }

  /** Frees the places that their workers could not, and drops what is too old or too many. */
  private async tidy(): Promise<void> {
    const now = await this.now();
    const running = await this.places.ids();
    for (const id of running) {
      const job = await this.read(id);
      const mayBeRunning =
        job?.status === "working" || (job?.status === "cancelled" && now < (job.deadline ?? 0));
      if (!mayBeRunning) await this.release(id);
    }
    const stored = await this.records.ids();
    const ids = [...new Set(stored.flatMap((one) => ID.exec(one)?.[0] ?? []))].sort().reverse();
    for (const [newer, id] of ids.entries()) {
      const isSpare = newer >= MAX_KEPT - 1 || now - Number.parseInt(id, 16) > KEEP_MS;
      if (!isSpare || running.includes(id)) continue;
      for (const part of stored.filter((one) => one.startsWith(id)).sort())
        await this.records.remove(part);
    }
  }
}
