import { log, warnOnce } from "../log";
import { env } from ".";
import { checkEnvFiles } from "./files";

/** Ends the process if a setting is bad, which suits a process that serves nothing else. */
export function checkSettings(mode: string = process.env.NODE_ENV): void {
  try {
    for (const message of checkEnvFiles(mode)) warnOnce(message);
  } catch (error) {
    log("error", { message: (error as Error).message });
    process.exit(1);
  }
  if (env().problem) process.exit(1);
}
