// Jobs as the tasks extension shows them.
import type { ServerContext } from "@modelcontextprotocol/server";
import { type DetailedTask, TasksExtension } from "@modelcontextprotocol/server/ext/tasks";
import type { Caller } from "@/lib/mcp";
import { ownerOf } from "../store";
import { type Job, Jobs, KEEP_MS } from "./records";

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
  const { status, error, result = { content: [] } } = job;
  if (status === "completed") return { ...task, status, result };
  if (error) return { ...task, status: "failed", statusMessage: error.message, error };
  const state = status === "working" ? status : "cancelled";
  return { ...task, status: state, statusMessage: describeProgress(job) };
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
