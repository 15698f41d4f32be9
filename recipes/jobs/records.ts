// A job is a record, which only its worker writes, and a place among the caller's running jobs.
// Any instance cancels a job by taking its place away.
import { type CallToolResult, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { z } from "zod/v4";
import { ToolError } from "@/lib/mcp";
import { openStore, type Store } from "../store";

export const KEEP_MS = 24 * 3_600_000;
/** A worker writes every few seconds. After this much silence it has died. */
export const DEAD_MS = 30_000;
const DIED = {
  code: ProtocolErrorCode.InternalError,
  message: "The server that ran this job stopped. Part of the work may have been done.",
};
const MAX_RUNNING = 5;
const MAX_KEPT = 100;

/** What is stored. A new format needs a new version, and must go on reading this one. */
const record = z.object({
  version: z.literal(1),
  id: z.string(),
  status: z.enum(["working", "completed", "failed", "cancelled"]),
  createdAt: z.number(),
  updatedAt: z.number(),
  progress: z
    .object({ done: z.number(), total: z.number().optional(), message: z.string().optional() })
    .optional(),
  result: z.custom<CallToolResult>().optional(),
  /** Why it failed. A tool's own error is a result. */
  error: z
    .object({ code: z.number(), message: z.string(), data: z.unknown().optional() })
    .optional(),
});

export type Job = z.infer<typeof record>;

/** A damaged record is as good as none, so that it holds up no other job. */
function readRecord(text: string | null): Job | undefined {
  try {
    return record.parse(JSON.parse(text?.trim() ?? ""));
  } catch {
    return undefined;
  }
}

export class Jobs {
  private readonly records: Store;
  private readonly places: Store;

  constructor(owner: string) {
    this.records = openStore("jobs", owner, KEEP_MS);
    this.places = openStore("jobs", `${owner}-running`, KEEP_MS);
  }

  async create(): Promise<Job> {
    await this.tidy();
    const now = Date.now();
    // Ids sort by age.
    const id = `${now.toString(16)}-${crypto.randomUUID()}`;
    const job: Job = { version: 1, id, status: "working", createdAt: now, updatedAt: now };
    await this.save(job);
    if (await this.places.write(id, "{}", MAX_RUNNING)) return job;
    await this.records.remove(id);
    const hint = "Wait for one to end, or cancel one.";
    throw new ToolError(`A caller may have ${MAX_RUNNING} jobs running.`, { hint });
  }

  async read(id: string): Promise<Job | undefined> {
    // No other id reaches the store, so none can name a path.
    if (!/^[\da-f-]{1,64}$/.test(id)) return undefined;
    // In this order, because a worker saves its result before it gives up its place.
    const hasPlace = await this.hasPlace(id);
    const job = readRecord(await this.records.read(id));
    if (!job || Date.now() - job.createdAt > KEEP_MS) return undefined;
    if (job.status !== "working") return job;
    if (!hasPlace) return { ...job, status: "cancelled" };
    return Date.now() - job.updatedAt > DEAD_MS ? { ...job, status: "failed", error: DIED } : job;
  }

  async cancel(id: string): Promise<Job | undefined> {
    if ((await this.read(id))?.status === "working") await this.places.remove(id);
    return this.read(id);
  }

  async hasPlace(id: string): Promise<boolean> {
    return (await this.places.read(id)) !== null;
  }

  async save(job: Job): Promise<void> {
    await this.records.write(job.id, JSON.stringify(job));
    if (job.status !== "working") await this.places.remove(job.id);
  }

  /** Frees the places of dead jobs, and drops what is too old or too many. */
  private async tidy(): Promise<void> {
    const running = await this.places.ids();
    for (const id of running) {
      const job = await this.read(id);
      if (!job) await this.places.remove(id);
      else if (job.status !== "working") await this.save(job);
    }
    const ids = (await this.records.ids()).sort().reverse();
    for (const [newer, id] of ids.entries()) {
      const isSpare = newer >= MAX_KEPT - 1 || Date.now() - Number.parseInt(id, 16) > KEEP_MS;
      if (isSpare && !running.includes(id)) await this.records.remove(id);
    }
  }
}
