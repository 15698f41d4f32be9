import { register } from "node:module";
import nextEnv from "@next/env";
import type { Server } from "@/lib/mcp/types";

// Next supplies `server-only` by itself, and these scripts are a server too.
const HOOK = `export const resolve = (name, context, next) =>
  next(name === "server-only" ? "data:text/javascript," : name, context);`;

/** Loads server/index.ts outside Next, after the .env files: tools may read settings as they load. */
export async function loadServer(): Promise<Server> {
  nextEnv.loadEnvConfig(process.cwd(), true);
  register(`data:text/javascript,${encodeURIComponent(HOOK)}`);
  return (await import("@/server")).server;
}
