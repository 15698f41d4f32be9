// Keeps each caller's records, for the recipes that store something: in Redis, or else in files.
import { hash } from "node:crypto";
import { type Caller, env, ToolError } from "../index.ts";
import { fileStore } from "./files.ts";
import { redisStore } from "./redis.ts";
import type { Store } from "./types.ts";

export type { Store };

/** Names a caller's records, or refuses where they would be lost or shared. */
export function ownerOf({ id, kind }: Pick<Caller, "id" | "kind">, what: string): string {
  if (env().VERCEL && !env().REDIS_URL) {
    throw new ToolError(`${what} need REDIS_URL on Vercel, where files are lost.`);
  }
  const isAnonymous = kind === "anonymous";
  if (isAnonymous && id !== "local" && process.env.NODE_ENV === "production") {
    throw new ToolError(`${what} need a key or a sign-in, as anonymous callers would share them.`);
  }
  return hash("sha256", isAnonymous ? "local" : id);
}

/** For `notes`, NOTES_FOLDER and NOTES_PREFIX move it. Redis drops it `keepMs` after a write. */
export function openStore(kind: string, owner: string, keepMs?: number): Store {
  const setting = (name: string): string | undefined =>
    process.env[`${kind.toUpperCase()}_${name}`]?.trim() || undefined;
  const { REDIS_URL: url, VERCEL_ENV: stage = "production" } = env();
  if (url) return redisStore(url, `${setting("PREFIX") ?? kind}:${stage}:${owner}`, keepMs);
  return fileStore(`${setting("FOLDER") ?? `.data/${kind}`}/${owner}`);
}
