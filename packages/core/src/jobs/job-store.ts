// Each job has a job record, which only its worker writes, and a final state, which any instance
// may write but only once. So the first of completion, cancellation and worker failure is
// permanent.
import { ProtocolErrorCode } from "@modelcontextprotocol/server";
import { ToolError } from "../index.ts";
import { openStore, type Store } from "../store/index.ts";
import { type Job, readRecord } from "./record.ts";

export const KEEP_MS = 24 * 3_600_000;
/** A worker writes a heartbeat every few seconds. After this much silence it is suspected dead. */
const SILENCE_MS = 20_000;
/** The silence may be a store outage, so a suspected worker gets this long to write again. */
const GRACE_MS = 15_000;
const WORKER_DIED = {
  code: ProtocolErrorCode.InternalError,
  message:
    "The server that ran this job stopped, or could not reach its store in time. Some or all of the work may have been done.",
};
const MAX_RUNNING = 5;
const MAX_KEPT = 100;

/** Only IDs of this form reach the store, so an ID cannot be used for path traversal. */
const ID = /^[\da-f]{1,16}-[\da-f-]{36}/;
const finalStateKey = (id: string): string => `${id}-e`;
const suspectedKey = (id: string): string => `${id}-d`;

/** Polls less often as a job gets older, because hosted stores bill for each command. */
export function getPollInterval(ageMs: number, maxMs = 5000): number {
  return Math.min(Math.max(ageMs / 5, 1000), maxMs);
}

export class JobStore {
  private readonly records: Store;
  /** Holds one slot for each running handler, even if its job was canceled. */
  private readonly slots: Store;
  private clockOffset: number | undefined;

  constructor(owner: string) {
    this.records = openStore("jobs", owner, KEEP_MS);
    this.slots = openStore("jobs", `${owner}-running`, KEEP_MS);
  }

  /** Returns the time by the store's clock, because the clocks of two instances may differ. */
  async now(): Promise<number> {
    this.clockOffset ??= await this.records.clockOffset();
    return Date.now() + this.clockOffset;
  }

  async create(tool: string, limitMs: number): Promise<Job> {
    await this.cleanUp();
    const now = await this.now();
    // The timestamp prefix makes IDs sort by age.
    const id = `${now.toString(16)}-${crypto.randomUUID()}`;
    const times = { createdAt: now, updatedAt: now, deadline: now + limitMs };
    const job: Job = { version: 2, id, tool, status: "working", ...times };
    await this.records.write(id, JSON.stringify(job));
    if (await this.slots.write(id, "{}", MAX_RUNNING)) return job;
    await this.records.remove(id);
    const hint = "Wait for one to end, or cancel one and give it a few seconds to stop.";
    throw new ToolError(`A caller may have ${MAX_RUNNING} jobs running.`, { hint });
  }

  async read(id: string): Promise<Job | undefined> {
    if (ID.exec(id)?.[0] !== id) return undefined;
    // Read the job record last, because `cleanUp` removes it before the final state.
    const [finalState, suspected, job] = (
      await this.records.readMany([finalStateKey(id), suspectedKey(id), id])
    ).map(readRecord);
    const now = await this.now();
    if (!job || now - job.createdAt > KEEP_MS) return undefined;
    if (finalState || job.status !== "working") return finalState ?? job;
    if (job.version === 1 && (await this.slots.read(id)) === null) {
      // Version 1 canceled a job by removing its slot. Its worker also removed the slot after
      // saving a result, so read the job record again to tell the two apart.
      const latest = readRecord(await this.records.read(id)) ?? job;
      return latest.status === "working" ? this.end({ ...job, status: "cancelled" }) : latest;
    }

    const isSuspected = suspected?.updatedAt === job.updatedAt;
    const isGraceOver = isSuspected && now - (suspected?.doubtedAt ?? now) > GRACE_MS;
    const deadline = job.deadline ?? job.updatedAt + SILENCE_MS + GRACE_MS;
    if (isGraceOver || now > deadline)
      return this.end({ ...job, status: "failed", error: WORKER_DIED });
    if (!isSuspected && now - job.updatedAt > SILENCE_MS) {
      await this.records.update(suspectedKey(id), JSON.stringify({ ...job, doubtedAt: now }));
    }
    return job;
  }

  /**
   * Stores `job` as the final state, unless one exists already. Returns the state that was stored
   * first.
   */
  async end(job: Job): Promise<Job> {
    const finalState = { ...job, updatedAt: await this.now() };
    if (await this.records.writeOnce(finalStateKey(job.id), JSON.stringify(finalState)))
      return finalState;
    const earlier = readRecord(await this.records.read(finalStateKey(job.id)));
    return earlier ?? { ...job, status: "failed", result: undefined, error: WORKER_DIED };
  }

  async cancel(job: Job): Promise<Job> {
    if (job.status !== "working") return job;
    const finalState = await this.end({ ...job, status: "cancelled" });
    if (job.version === 1) await this.release(job.id);
    return finalState;
  }

  /**
   * Records that the worker is alive. Returns false if the job has ended and the worker should
   * stop.
   */
  async heartbeat(job: Job): Promise<boolean> {
    await this.records.update(job.id, JSON.stringify({ ...job, updatedAt: await this.now() }));
    return (await this.records.read(finalStateKey(job.id))) === null;
  }

  async release(id: string): Promise<void> {
    await this.slots.remove(id);
  }

  /** Frees the slots that workers failed to release, and removes expired and excess jobs. */
  private async cleanUp(): Promise<void> {
    const now = await this.now();
    const running = await this.slots.ids();
    for (const id of running) {
      const job = await this.read(id);
      const mayBeRunning =
        job?.status === "working" || (job?.status === "cancelled" && now < (job.deadline ?? 0));
      if (!mayBeRunning) await this.release(id);
    }
    const stored = await this.records.ids();
    const ids = [...new Set(stored.flatMap((key) => ID.exec(key)?.[0] ?? []))].sort().reverse();
    for (const [newerCount, id] of ids.entries()) {
      const isRemovable = newerCount >= MAX_KEPT - 1 || now - Number.parseInt(id, 16) > KEEP_MS;
      if (!isRemovable || running.includes(id)) continue;
      for (const part of stored.filter((key) => key.startsWith(id)).sort())
        await this.records.remove(part);
    }
  }
}
