import { env } from "./index.ts";

/** Ends the process if a setting is bad, which suits a process that serves nothing else. */
export function checkSettings(): void {
  if (env().problem) process.exit(1);
}
