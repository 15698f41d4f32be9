import { hash, timingSafeEqual } from "node:crypto";
import { env } from "../env/index.ts";
import type { Caller, Server } from "../types.ts";
import { withTimeout } from "../with-timeout.ts";
import type { Verdict } from "./oauth.ts";

/**
 * Identifies the caller by trying the API keys, the OAuth issuer and `verifyToken`, in that order.
 */
export async function identify(
  { bearer, apiKey, headers }: { bearer?: string; apiKey?: string; headers: Headers },
  { verifyToken, path }: Server,
): Promise<Verdict> {
  const token = bearer ?? apiKey;
  if (!token) return { problem: "This server needs a key or token." };
  const keyHolder = callerOfKey(bearer) ?? callerOfKey(apiKey);
  if (keyHolder) return { caller: keyHolder };

  let verdict: Verdict = { problem: "The key was refused." };
  if (bearer && env().MCP_OAUTH_ISSUER) {
    verdict = await (await import("./oauth.ts")).verifyJwt(bearer, path);
  }
  if ("caller" in verdict || !verifyToken) return verdict;

  try {
    const verified = await withTimeout(10_000, verifyToken(token, { headers }));
    // A token that is not a JWT was meant for `verifyToken`, so the issuer's reason would mislead.
    if (!verified && token.split(".").length !== 3) return { problem: "The token was refused." };
    if (!verified) return verdict;
    const { id, scopes = [], claims } = verified;
    if (id === "" || !["string", "number"].includes(typeof id) || !Array.isArray(scopes)) {
      throw new Error("verifyToken must return { id, scopes?, claims? }, or nothing to refuse.");
    }
    return { caller: { id: `token:${id}`, kind: "token", scopes, claims } };
  } catch (outage) {
    return { outage, message: "The token could not be checked. Try again." };
  }
}

let digests: Buffer[] | undefined;

/** Compares fixed-length digests in constant time, so the timing reveals nothing about any key. */
function callerOfKey(sent: string | undefined): Caller | undefined {
  digests ??= env().MCP_API_KEY?.map((key) => hash("sha256", key, "buffer")) ?? [];
  if (!sent || digests.length === 0) return undefined;
  const digest = hash("sha256", sent, "buffer");
  if (digests.filter((known) => timingSafeEqual(known, digest)).length === 0) return undefined;
  return { id: `key:${digest.toString("hex", 0, 6)}`, kind: "key", scopes: ["*"] };
}
