// Exposes jobs through the MCP tasks extension.
import type { McpServer, McpServerOptions, ServerContext } from "@modelcontextprotocol/server";
import {
  type DetailedTask,
  TASKS_EXTENSION_ID,
  TasksExtension,
} from "@modelcontextprotocol/server/ext/tasks";
import { accessTo, type Caller } from "../index.ts";
import { ownerOf } from "../store/index.ts";
import { getPollInterval, JobStore, KEEP_MS } from "./job-store.ts";
import { type Job, resultOf } from "./record.ts";

export function describeProgress({ progress }: Job): string | undefined {
  if (!progress) return undefined;
  const { done, total, message } = progress;
  return `${done}${total === undefined ? "" : ` of ${total}`}${message ? `: ${message}` : ""}`;
}

export function toTask(job: Job): DetailedTask {
  const { status, error, createdAt, updatedAt } = job;
  const task = {
    taskId: job.id,
    createdAt: new Date(createdAt).toISOString(),
    lastUpdatedAt: new Date(updatedAt).toISOString(),
    ttlMs: KEEP_MS,
    pollIntervalMs: Math.round(getPollInterval(updatedAt - createdAt)),
  };
  if (status === "completed") return { ...task, status, result: resultOf(job) };
  if (error) return { ...task, status: "failed", statusMessage: error.message, error };
  const state = status === "working" ? status : "cancelled";
  return { ...task, status: state, statusMessage: describeProgress(job) };
}

function principal({ http }: ServerContext): string {
  const caller = http?.authInfo?.extra?.caller as Caller | undefined;
  return ownerOf(caller ?? { id: http ? "ip:" : "local", kind: "anonymous" }, "Jobs");
}

function tasksOf(mcp: McpServer): TasksExtension {
  async function read(id: string, owner = ""): Promise<Job | undefined> {
    const job = await new JobStore(owner).read(id);
    return !job?.tool || (await accessTo(job.tool, mcp)) === "granted" ? job : undefined;
  }
  return new TasksExtension(
    {
      create: () => Promise.reject(new Error("Only defineJob starts a task.")),
      async get(id, { principal } = {}) {
        const job = await read(id, principal);
        return job && toTask(job);
      },
      // A job never asks for input, so an update only checks that the job exists.
      update: async (id, _input, { principal } = {}) => Boolean(await read(id, principal)),
      async cancel(id, { principal = "" } = {}) {
        const job = await read(id, principal);
        return Boolean(job && (await new JobStore(principal).cancel(job)));
      },
    },
    { principal },
  );
}

/**
 * Lets clients that support the MCP tasks extension follow jobs as tasks. Add it to `extensions` in
 * `defineServer`.
 */
export const jobsExtension: NonNullable<McpServerOptions["extensions"]>[number] = {
  id: TASKS_EXTENSION_ID,
  setup: (context) => tasksOf(context.mcp).setup(context),
};
