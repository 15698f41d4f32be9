import { isUtf8 } from "node:buffer";
import { link, mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import type { Store } from "./types.ts";

// Next loads this module once per route, and all routes must share one write queue.
const shared = globalThis as { mcpLastWrites?: Map<string, Promise<unknown>> };
shared.mcpLastWrites ??= new Map();
const lastWrites = shared.mcpLastWrites;

export function fileStore(folder: string): Store {
  // An ID may come from a caller, and must not lead to another caller's folder.
  const pathOf = (id: string): string =>
    `${folder}/${id.replace(/[/\\]/g, encodeURIComponent)}.json`;

  async function ids(): Promise<string[]> {
    const names = await readdir(/* turbopackIgnore: true */ folder).catch(ifMissing);
    return (names ?? []).flatMap((name) => /^([\da-f-]+)\.json$/.exec(name)?.[1] ?? []);
  }
  async function read(id: string): Promise<string | null> {
    const bytes = await readFile(/* turbopackIgnore: true */ pathOf(id)).catch(ifMissing);
    // A damaged file reads as empty, so that it is reported as unreadable and not as missing.
    return bytes && (isUtf8(bytes) ? String(bytes) : "");
  }
  async function readMany(wanted: string[]): Promise<(string | null)[]> {
    const records = [];
    for (const id of wanted) records.push(await read(id));
    return records;
  }
  /** Writes to a temporary file first, so a record appears only after all of it is on disk. */
  async function put(id: string, record: string, moveIntoPlace: typeof rename): Promise<void> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const tempPath = `${pathOf(id)}.${crypto.randomUUID()}`;
    try {
      await writeFile(tempPath, record, { mode: 0o600, flush: true });
      await moveIntoPlace(tempPath, pathOf(id));
    } finally {
      await rm(tempPath, { force: true });
    }
  }
  async function write(id: string, record: string, limit?: number): Promise<boolean> {
    if (limit !== undefined && (await ids()).length >= limit) return false;
    await put(id, record, rename);
    // Another process may have taken the last slot in the meantime.
    if (limit === undefined || (await ids()).length <= limit) return true;
    await remove(id);
    return false;
  }
  async function writeOnce(id: string, record: string): Promise<boolean> {
    try {
      await put(id, record, link);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    }
  }
  const remove = (id: string): Promise<void> => rm(pathOf(id), { force: true });
  return {
    ids,
    read,
    readMany,
    readAll: async () => (await readMany(await ids())).filter((record) => record !== null),
    write: (...args) => enqueue(folder, () => write(...args)),
    update: (id, record) => put(id, record, rename),
    writeOnce,
    clockOffset: async () => 0,
    remove,
  };
}

/**
 * Queues `work` after the folder's earlier writes, so two writes cannot both take the last slot.
 */
function enqueue<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const queued = (lastWrites.get(folder) ?? Promise.resolve()).then(work, work);
  lastWrites.set(folder, queued);
  return queued.finally(() => lastWrites.get(folder) === queued && lastWrites.delete(folder));
}

function ifMissing(error: NodeJS.ErrnoException): null {
  if (error.code !== "ENOENT") throw error;
  return null;
}
