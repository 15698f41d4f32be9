// Stores each caller's data for jobs and recipes. It uses Redis if that is configured, or else
// files.
import { hash } from "node:crypto";
import { type Caller, env, ToolError } from "../index.ts";
import { fileStore } from "./files.ts";
import { redisStore } from "./redis.ts";
import type { Store } from "./types.ts";

export type { Store };

/**
 * Returns the key under which a caller's data is stored, for `openStore`. Throws a `ToolError` if
 * the data would be lost (on Vercel without Redis) or shared (by anonymous callers in production).
 * `what` is a plural noun for the error message, such as "Notes".
 */
export function ownerOf({ id, kind }: Pick<Caller, "id" | "kind">, what: string): string {
  if (env().VERCEL && !env().REDIS_URL) {
    throw new ToolError(`${what} need REDIS_URL on Vercel, where files are lost.`);
  }
  const isAnonymous = kind === "anonymous";
  if (isAnonymous && id !== "local" && process.env.NODE_ENV === "production") {
    throw new ToolError(
      `${what} need a key or a sign-in, because anonymous callers would share them.`,
    );
  }
  return hash("sha256", isAnonymous ? "local" : id);
}

/**
 * Opens one caller's store. It uses Redis if that is configured, or else files under `.data/`.
 *
 * @param kind - Names the collection. For `notes`, the variables NOTES_FOLDER and NOTES_PREFIX
 * override the folder and the Redis key prefix.
 * @param owner - The caller's key, from `ownerOf`.
 * @param keepMs - Makes Redis delete the caller's collection this long after the last `write` or
 * `writeOnce`. Files do not expire.
 *
 * @example
 * ```ts
 * import { defineTool, z } from "@next-mcp-starter/core";
 * import { openStore, ownerOf } from "@next-mcp-starter/core/store";
 *
 * export const saveBookmark = defineTool({
 *   name: "save_bookmark",
 *   description: "Save a link for this user.",
 *   inputSchema: z.object({ url: z.string() }),
 *   async handler({ url }, { caller }) {
 *     const store = openStore("bookmarks", ownerOf(caller, "Bookmarks"));
 *     await store.write(crypto.randomUUID(), JSON.stringify({ url }));
 *     return "Saved.";
 *   },
 * });
 * ```
 */
export function openStore(kind: string, owner: string, keepMs?: number): Store {
  const setting = (name: string): string | undefined =>
    process.env[`${kind.toUpperCase()}_${name}`]?.trim() || undefined;
  const { REDIS_URL: url, VERCEL_ENV: stage = "production" } = env();
  if (url) return redisStore(url, `${setting("PREFIX") ?? kind}:${stage}:${owner}`, keepMs);
  return fileStore(`${setting("FOLDER") ?? `.data/${kind}`}/${owner}`);
}
