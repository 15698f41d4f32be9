import { hash, timingSafeEqual } from "node:crypto";
import { env } from "../env";
import type { Caller } from "../mcp/context";

let digests: Buffer[] | undefined;

/** Compares digests, which have one length, so the time taken says nothing about any key. */
export function callerOfKey(sent: string | undefined): Caller | undefined {
  digests ??= env().MCP_API_KEY?.map((key) => hash("sha256", key, "buffer")) ?? [];
  if (!sent || digests.length === 0) return undefined;
  const digest = hash("sha256", sent, "buffer");
  if (digests.filter((known) => timingSafeEqual(known, digest)).length === 0) return undefined;
  return { id: `key:${digest.toString("hex", 0, 6)}`, kind: "key", scopes: ["*"] };
}
