// Jobs as the tasks extension shows them.
import { ProtocolErrorCode, type ServerContext } from "@modelcontextprotocol/server";
import { type DetailedTask, TasksExtension } from "@modelcontextprotocol/server/ext/tasks";
import type { Caller } from "@/lib/mcp";
import { ownerOf } from "../store";
import { type Job, Jobs, KEEP_MS } from "./records";

export const DIED = "The server that ran this job stopped. Part of the work may have been done.";

export function describeProgress({ progress }: Job): string | undefined {
  if (!progress) return undefined;
  const { done, total, message } = progress;
  return `${done}${total === undefined ? "" : ` of ${total}`}${message ? `: ${message}` : ""}`;
}

export function toTask(job: Job): DetailedTask {
  const task = {
    taskId: job.id,
    createdAt: new Date(job.createdAt).toISOString(),
    lastUpdatedAt: new Date(job.updatedAt).toISOString(),
    ttlMs: KEEP_MS,
    pollIntervalMs: 2000,
  };
  const { status, result = { content: [] } } = job;
  if (status === "completed") return { ...task, status, result };
  if (status !== "failed") return { ...task, status, statusMessage: describeProgress(job) };
  const error = { code: ProtocolErrorCode.InternalError, message: DIED };
  return { ...task, status, statusMessage: DIED, error };
}

function principal({ http }: ServerContext): string {
  const caller = http?.authInfo?.extra?.caller as Caller | undefined;
  return ownerOf(caller ?? { id: http ? "ip:" : "local", kind: "anonymous" }, "Jobs");
}

export const jobsExtension = new TasksExtension(
  {
    create: async ({ principal = "" }) => toTask(await new Jobs(principal).create()),
    async get(id, { principal = "" } = {}) {
      const job = await new Jobs(principal).read(id);
      return job && toTask(job);
    },
    // A job asks for no input, so there is none to take.
    update: async (id, _input, { principal = "" } = {}) =>
      Boolean(await new Jobs(principal).read(id)),
    cancel: async (id, { principal = "" } = {}) => Boolean(await new Jobs(principal).cancel(id)),
  },
  { principal },
);
