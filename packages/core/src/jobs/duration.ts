import { existsSync, readdirSync, readFileSync } from "node:fs";
import { log } from "../index.ts";

/** The time that a job needs to store its result after its own timeout. */
export const SPARE_SECONDS = 10;

/**
 * Checks that the routes' `maxDuration` is long enough for a job, because Vercel stops a function
 * and its jobs at that limit. Next accepts `maxDuration` only as a literal in the route's source,
 * so this reads the source, during a build and in development.
 */
export function checkDuration(name: string, timeoutMs: number): void {
  const isBuilding = process.env.NEXT_PHASE === "phase-production-build";
  if (!isBuilding && process.env.NODE_ENV !== "development") return;
  const needed = Math.ceil(timeoutMs / 1000) + SPARE_SECONDS;
  const app = existsSync(/* turbopackIgnore: true */ "app") ? "app" : "src/app";
  const paths = readdirSync(/* turbopackIgnore: true */ app, { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((file) => /\broute\.[jt]s$/.test(file))) {
    const source = readFileSync(/* turbopackIgnore: true */ `${app}/${path}`, "utf8");
    const seconds = Number(/^export const maxDuration\b.*= *(\d+)/m.exec(source)?.[1]);
    if (!/\b(mcpEndpoint\(|callToolEndpoint\b)|_lib\/call-tool/.test(source) || seconds >= needed)
      continue;
    const message = `The job "${name}" needs a maxDuration of ${needed} in ${app}/${path}. Raise that, or lower the job's timeoutMs.`;
    if (process.env.VERCEL) throw new Error(message);
    log("warn", { message });
  }
}
