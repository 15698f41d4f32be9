import { register } from "node:module";
import nextEnv from "@next/env";
import type { Server } from "../types.ts";

// Next provides `server-only` itself. These scripts run outside Next, so they use an empty module.
const HOOK = `export const resolve = (name, context, next) =>
  next(name === "server-only" ? "data:text/javascript," : name, context);`;

/** Imports the project's `server/index.ts`. It is a function so that the import can be delayed. */
export type ImportServer = () => Promise<{ server: Server }>;

/** Loads the server outside Next, after the .env files, because tools may read settings as they load. */
export async function loadServer(importServer: ImportServer): Promise<Server> {
  nextEnv.loadEnvConfig(process.cwd(), true);
  register(`data:text/javascript,${encodeURIComponent(HOOK)}`);
  return (await importServer()).server;
}
