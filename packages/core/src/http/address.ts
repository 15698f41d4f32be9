import { isIPv4, isIPv6 } from "node:net";
import { env } from "../env/index.ts";

/**
 * Returns the caller's IP address. Vercel overwrites its own header, so a caller cannot forge it.
 * Elsewhere, the last X-Forwarded-For entry is the one that the user's proxy added, or that Next
 * took from the socket if the header was missing.
 */
export function addressOf(headers: Headers): string {
  const header =
    (env().VERCEL && headers.get("x-vercel-forwarded-for")) || headers.get("x-forwarded-for");
  const last = header?.slice(header.lastIndexOf(",") + 1).trim() ?? "";
  const v4 = last.replace(/^::ffff:/i, "").replace(/:\d+$/, "");
  if (isIPv4(v4)) return v4;
  const v6 = last.replace(/^\[(.*)\](:\d+)?$/, "$1");
  if (!isIPv6(v6)) return "unknown";
  // Group by /64, because one subscriber has a whole /64 and could change address on every request.
  const [head = [], tail = []] = v6.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return `${groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(":")}::/64`;
}
