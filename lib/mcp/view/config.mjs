import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

/** @typedef {import("next").NextConfig} NextConfig */

/**
 * Wraps your next.config, so that `next build` builds the views first.
 * @param {NextConfig | ((phase: string, context: never) => NextConfig | Promise<NextConfig>)} own
 * @returns {(phase: string, context: never) => Promise<NextConfig>}
 */
export function withViews(own) {
  return async (phase, context) => {
    const config = typeof own === "function" ? await own(phase, context) : own;
    if (phase !== "phase-production-build") return config;
    const builder = `${existsSync("src/lib/mcp") ? "src" : "."}/lib/mcp/view/build.mjs`;
    // Next reads its config more than once in a build, and the views are built only the first time.
    process.env.MCP_VIEWS ??= execFileSync(process.execPath, [builder], {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    });
    return { ...config, env: { ...config.env, MCP_VIEWS: process.env.MCP_VIEWS } };
  };
}
